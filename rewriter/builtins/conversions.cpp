// Strings to and from numbers, truth values and tokens.
#include <fmt/core.h>

#include <cmath>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/builtins/real.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/token.hpp"

namespace kiln::builtins {
namespace {

int baseAt(Call call, std::size_t index) {
  const std::int64_t base = clampedAt(call, index);
  require(base >= 2 && base <= 36, "the base must be from 2 to 36");
  return static_cast<int>(base);
}

Owned orUndefined(std::optional<Owned> value, const char* reason) {
  if (!value) undefined(reason);
  return *std::move(value);
}

Owned toInteger(Call call, int base) {
  return orUndefined(parseInteger(stringAt(call, 0), base), "the string is not an integer");
}

Owned toBool(Call call) {
  const std::string_view text = stringAt(call, 0);
  require(text == "true" || text == "false", "the string is neither \"true\" nor \"false\"");
  return makeBool(text == "true");
}

Term floatAt(Call call) { return termAt(call, 0, symbols::kFloat); }

/// Checks that a user's format has one conversion, of a float, so that it is safe to give to MPFR.
std::string checkedFormat(std::string format) {
  constexpr const char* kExpected = "the format must have one conversion of a float, such as %.2Rf";
  constexpr std::size_t kMostDigits = 5;
  std::size_t conversions = 0;
  std::size_t at = 0;
  const auto skip = [&](std::string_view letters, std::size_t most) {
    const std::size_t start = at;
    while (at - start < most && at < format.size() && letters.find(format[at]) != letters.npos)
      ++at;
    return at > start;
  };
  while ((at = format.find('%', at)) != std::string::npos) {
    ++at;
    if (skip("%", 1)) continue;
    skip("#0- +", kMostDigits);
    skip("0123456789", kMostDigits);
    if (skip(".", 1)) skip("0123456789", kMostDigits);
    if (skip("R", 1)) {
      skip("NZUDY", 1);
    } else {
      format.insert(at++, "R");
    }
    require(skip("aAbeEfFgG", 1), kExpected);
    ++conversions;
  }
  require(conversions == 1, kExpected);
  return format;
}

Owned formatted(Call call) {
  return makeString(Real(floatAt(call)).print(checkedFormat(systemStringAt(call, 1))));
}

Owned scientific(Call call) {
  const double value = floatValue(floatAt(call));
  if (!std::isfinite(value)) return makeString(formatFloat(makeBinary64(value)));
  if (value == 0) return makeString("0.0");
  const std::string full = fmt::format("{:.16e}", value);
  const std::size_t mark = full.find('e');
  const std::size_t last = std::max(full.find_last_not_of('0', mark - 1), full.find('.') + 1);
  const int exponent = std::stoi(full.substr(mark + 1));
  return makeString(full.substr(0, last + 1) +
                    (exponent == 0 ? "" : fmt::format("e{:+}", exponent)));
}

/// The text that the token was written as.
Owned tokenToString(Call call) {
  const Term token = termAt(call, 0);
  switch (token.symbol()) {
    case symbols::kInt:
      return makeString(formatInteger(token));
    case symbols::kFloat:
      return makeString(formatFloat(token));
    case symbols::kString:
      return Owned(token);
    case symbols::kBool:
      return makeString(token.is(kTrue) ? "true" : "false");
    default:
      require(call.signature[token.symbol()].kind == SymbolKind::Token, "this is not a token");
      return makeString(tokenText(token));
  }
}

Owned makeResultToken(Call call, std::string_view text) {
  const SortId sort = call.signature[call.symbol].sort;
  if (sort == sorts::kString) return makeString(text);
  if (sort == sorts::kInt) return makeLiteral(symbols::kInt, text);
  const auto symbol = call.signature.atomSymbol(sort);
  require(symbol && call.signature[*symbol].kind == SymbolKind::Token,
          "the function's sort has no tokens");
  return Owned(makeToken(*symbol, text));
}

}  // namespace

Hooks conversionHooks() {
  return {
      {"STRING.base2string",
       [](Call call) { return makeString(formatInteger(integerAt(call, 0), baseAt(call, 1))); }},
      {"STRING.bool2string", tokenToString},
      {"STRING.float2string", tokenToString},
      {"STRING.floatFormat", formatted},
      {"STRING.floatScientific", scientific},
      {"STRING.floatShortest",
       [](Call call) { return makeString(formatFloatBriefly(floatAt(call))); }},
      {"STRING.freshToken",
       [](Call call) { return makeResultToken(call, "_" + formatInteger(integerAt(call, 0))); }},
      {"STRING.int2string", tokenToString},
      {"STRING.isFloat",
       [](Call call) { return makeBool(parseFloat(stringAt(call, 0)).has_value()); }},
      {"STRING.isInt",
       [](Call call) { return makeBool(parseInteger(stringAt(call, 0)).has_value()); }},
      {"STRING.string2base", [](Call call) { return toInteger(call, baseAt(call, 1)); }},
      {"STRING.string2bool", toBool},
      {"STRING.string2float",
       [](Call call) {
         return orUndefined(parseFloat(stringAt(call, 0)), "the string is not a float");
       }},
      {"STRING.string2int", [](Call call) { return toInteger(call, 10); }},
      {"STRING.string2token", [](Call call) { return makeResultToken(call, stringAt(call, 0)); }},
      {"STRING.token2string", tokenToString},
  };
}

}  // namespace kiln::builtins
