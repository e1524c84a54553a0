// K-REFLECTION and K-SOURCE: a term's sort, label, text and place, and the files beside it.
#include <cerrno>

#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/system/build.hpp"

namespace kiln::builtins {
namespace {

const Reflection& compilerOf(Call call) {
  require(call.host.reflection.parseFile != nullptr, "this program has no access to its sources");
  return call.host.reflection;
}

/// The origin of the first node, in the order of reading, that has one.
std::optional<std::uint32_t> originAt(Call call, std::size_t index) {
  if (index >= call.arguments.size()) return std::nullopt;
  std::vector<Term> pending = {call.arguments[index]};
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    // Collections have other uses for the field.
    const bool placed = term.isNode() && term.symbol() >= symbols::kFirstFree &&
                        call.signature[term.symbol()].theory <= Theory::C;
    if (placed && term.node()->origin != 0) return term.node()->origin;
    const std::vector<Term> parts = partsOf(call.signature, term);
    pending.insert(pending.end(), parts.rbegin(), parts.rend());
  }
  return std::nullopt;
}

Owned parseFile(Call call) {
  const auto sort = call.signature.findSort(stringAt(call, 1));
  require(sort.has_value(), "the definition has no such sort");
  const std::string path = systemStringAt(call, 0);
  const auto program = path.empty()
                           ? std::nullopt
                           : compilerOf(call).parseFile(call.host, path, originAt(call, 2), *sort);
  return program ? Owned(*program) : makeIoError(call, ENOENT);
}

Owned pathOrError(Call call, const std::optional<std::string>& path) {
  return path ? makeString(*path) : makeIoError(call, ENOENT);
}

Owned findFile(Call call) {
  const std::string path = systemStringAt(call, 0);
  return pathOrError(
      call, path.empty() ? std::nullopt : compilerOf(call).findFile(path, originAt(call, 1)));
}

Owned sourceFile(Call call) {
  const auto origin = originAt(call, 0);
  return pathOrError(call, origin ? compilerOf(call).findFile("", origin) : std::nullopt);
}

Owned position(Call call) {
  const auto origin = originAt(call, 0);
  return makeString(origin ? compilerOf(call).position(*origin) : "");
}

const Symbol& headOf(Call call) { return call.signature[termAt(call, 0).symbol()]; }

}  // namespace

Hooks reflectionHooks() {
  return {
      {"KREFLECTION.getKLabel", [](Call call) { return makeString(headOf(call).name); }},
      {"KREFLECTION.sort",
       [](Call call) { return makeString(call.signature.sorts()[headOf(call).sort].name); }},
      {"SOURCE.findFile", findFile},
      {"SOURCE.parseFile", parseFile},
      {"SOURCE.position", position},
      {"SOURCE.show", [](Call call) { return makeString(compilerOf(call).show(termAt(call, 0))); }},
      {"SOURCE.sourceFile", sourceFile},
  };
}

}  // namespace kiln::builtins
