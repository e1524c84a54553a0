#include "tests/rewriter/hook_fixture.hpp"

#include <algorithm>
#include <sstream>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/integer.hpp"
#include "rewriter/term/token.hpp"

namespace kiln {

HookTest::HookTest() : host(std::make_unique<Host>(HostOptions{.input = ""})) {
  const SortId name = signature.addSort("Name");
  token = signature.addSymbol({.name = "#Name", .kind = SymbolKind::Token, .sort = name});
  function_ = signature.addSymbol({.name = "f", .kind = SymbolKind::Function, .sort = name});
  signature.close();
}

SymbolId HookTest::constructor(const std::string& name, std::size_t arity, SortId sort) {
  const SymbolId symbol =
      signature.addSymbol({.name = name, .sort = sort, .arguments = std::vector(arity, sorts::kK)});
  signature.close();
  return symbol;
}

Owned HookTest::read(const std::string& text) const {
  if (const std::size_t kind = std::string_view("[{<").find(text[0]); kind != std::string::npos) {
    std::istringstream words(text.substr(1, text.size() - 2));
    std::vector<Owned> parts;
    for (std::string word; words >> word;) parts.push_back(read(word));
    return withParts(signature, std::array{kEmptyList, kEmptySet, kEmptyMap}[kind],
                     std::vector<Term>(parts.begin(), parts.end()));
  }
  for (const SymbolId symbol :
       {symbols::kInt, symbols::kFloat, symbols::kString, symbols::kBytes, symbols::kBool}) {
    if (const auto literal = decodeLiteral(symbol, text)) return makeLiteral(symbol, *literal);
  }
  const auto constant = signature.findSymbol(text);
  return Owned(constant ? Term::atom(*constant) : makeToken(token, text));
}

std::string HookTest::show(Term term) const {
  const SymbolId symbol = term.symbol();
  if (symbol == symbols::kInt) return formatInteger(term);
  if (symbol == symbols::kFloat) return formatFloatBriefly(term);
  if (symbol == symbols::kString) return quoteString(blobBytes(term));
  if (symbol == symbols::kBytes) return 'b' + quoteString(blobBytes(term));
  if (symbol == symbols::kBool) return term.is(kTrue) ? "true" : "false";
  if (symbol == symbols::kEmptyK) return ".K";
  if (symbol == token) return std::string(tokenText(term));
  std::vector<std::string> parts;
  bool isValue = false;
  for (const Term part : partsOf(signature, term)) {
    isValue ? void(parts.back() += ' ' + show(part)) : parts.push_back(show(part));
    isValue = symbol == symbols::kMap && !isValue;
  }
  if (symbol == symbols::kSet || symbol == symbols::kMap) std::ranges::sort(parts);
  std::string inside;
  for (const std::string& part : parts) inside += (inside.empty() ? "" : " ") + part;
  if (symbol == symbols::kList) return '[' + inside + ']';
  if (symbol == symbols::kSet) return '{' + inside + '}';
  if (symbol == symbols::kMap) return '<' + inside + '>';
  return signature[symbol].name + (parts.empty() ? "" : '(' + inside + ')');
}

Owned HookTest::apply(const char* hook, const std::vector<Owned>& arguments) {
  const HookFunction function = findHook(hook);
  if (function == nullptr) throw std::logic_error(std::string("there is no hook ") + hook);
  return function(
      {signature, *host, function_, std::vector<Term>(arguments.begin(), arguments.end())});
}

std::string HookTest::call(const char* hook, const std::vector<std::string>& arguments) {
  std::vector<Owned> terms;
  for (const std::string& argument : arguments) terms.push_back(read(argument));
  try {
    return show(apply(hook, terms));
  } catch (const EvaluationError&) {
    return "undefined";
  } catch (const LimitError&) {
    return "limit";
  }
}

void HookTest::expect(const std::vector<Case>& cases) {
  for (const auto& [hook, arguments, result] : cases) {
    EXPECT_EQ(call(hook, arguments), result) << hook << ::testing::PrintToString(arguments);
  }
}

}  // namespace kiln
