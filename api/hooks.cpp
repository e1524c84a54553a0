#include "api/hooks.hpp"

#include <fmt/core.h>

#include "api/boundary.hpp"
#include "rewriter/builtins/real.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/token.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::api {
namespace {

class TermArguments final : public Arguments {
 public:
  TermArguments(const Definition& definition, std::span<const Term> terms)
      : definition_(definition), terms_(terms) {}

  std::size_t size() const override { return terms_.size(); }

  bool boolean(std::size_t index) const override {
    return at(index, symbols::kBool, "a Bool").is(kTrue);
  }

  std::int64_t integer(std::size_t index) const override {
    const IntegerView value(at(index, symbols::kInt, "an Int"));
    if (mpz_fits_slong_p(value.get()) == 0) refuse(index, "within 64 bits");
    return mpz_get_si(value.get());
  }

  double real(std::size_t index) const override {
    return floatValue(at(index, symbols::kFloat, "a Float"));
  }

  std::string string(std::size_t index) const override {
    const Term term = at(index);
    if (definition_.signature()[term.symbol()].kind == SymbolKind::Token) {
      return std::string(tokenText(term));
    }
    if (term.symbol() != symbols::kString && term.symbol() != symbols::kBytes) {
      refuse(index, "a String, Bytes or a token");
    }
    return std::string(blobBytes(term));
  }

  std::string text(std::size_t index) const override {
    return printTerm(definition_, at(index), PrintStyle::Line);
  }

 private:
  [[noreturn]] static void refuse(std::size_t index, std::string_view wanted) {
    throw std::domain_error(fmt::format("argument {} is not {}", index + 1, wanted));
  }

  Term at(std::size_t index) const {
    if (index >= terms_.size()) refuse(index, "there");
    return terms_[index];
  }

  Term at(std::size_t index, SymbolId symbol, std::string_view wanted) const {
    if (at(index).symbol() != symbol) refuse(index, wanted);
    return terms_[index];
  }

  const Definition& definition_;
  std::span<const Term> terms_;
};

/// The machine checks that the term is of the function's sort.
struct TermOfValue {
  const Signature& signature;
  SortId sort;

  Owned operator()(std::monostate /*nothing*/) const { return Owned(kEmptyK); }
  Owned operator()(bool value) const { return builtins::makeBool(value); }
  Owned operator()(std::int64_t value) const { return makeInteger(value); }
  Owned operator()(double value) const { return builtins::makeBinary64(value); }
  Owned operator()(const std::string& text) const {
    if (signature.isSubsort(sorts::kString, sort)) return makeString(text);
    if (sort == sorts::kBytes) return builtins::makeBytes(text);
    if (sort == sorts::kInt) {
      if (std::optional<Owned> integer = parseInteger(text)) return *integer;
    }
    const std::optional<SymbolId> atom = signature.atomSymbol(sort);
    const bool isToken = atom && signature[*atom].kind == SymbolKind::Token;
    return isToken ? Owned(makeToken(*atom, text)) : makeString(text);
  }
};

}  // namespace

Owned callHook(const Definition& definition, const Hook& hook, const HookCall& call) {
  Value value;
  try {
    value = hook(TermArguments(definition, call.arguments));
  } catch (const std::domain_error& error) {
    throw EvaluationError(error.what());
  } catch (...) {
    throw HookFailure{std::current_exception()};
  }
  return std::visit(TermOfValue{call.signature, call.signature[call.symbol].sort}, value);
}

}  // namespace kiln::api
