#include "rewriter/builtins/machine_integers.hpp"

#include <algorithm>
#include <charconv>

#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"

namespace kiln {
namespace {

bool isWrapper(const Symbol& symbol) { return symbol.name.starts_with("#MInt{"); }

std::size_t widthOf(const Signature& signature, SymbolId wrapper) {
  return machineWidth(signature.sorts()[signature[wrapper].sort].name).value_or(0);
}

bool isMachineInteger(const Signature& signature, Term term) {
  return term.arity() == 1 && isWrapper(signature[term.symbol()]) &&
         term[0].symbol() == symbols::kInt && widthOf(signature, term.symbol()) != 0;
}

}  // namespace

std::optional<std::size_t> machineWidth(std::string_view sort) {
  constexpr std::string_view kPrefix = "MInt{";
  if (!sort.starts_with(kPrefix)) return std::nullopt;
  std::size_t width = 0;
  const char* end = std::from_chars(sort.begin() + kPrefix.size(), sort.end(), width).ptr;
  const bool valid = std::string_view(end, sort.end()) == "}" && width >= 1;
  return valid && width <= kMaxMachineWidth ? std::optional(width) : std::nullopt;
}

std::optional<std::string> machineDigits(std::string_view literal, std::size_t width) {
  const std::size_t mark = literal.find_first_of("pP");
  if (mark == literal.npos || literal.substr(mark + 1) != std::to_string(width))
    return std::nullopt;
  const std::optional<Owned> value = parseInteger(literal.substr(0, mark));
  if (!value) return std::nullopt;
  BigInteger low;
  mpz_fdiv_r_2exp(low.get(), IntegerView(*value).get(), width);
  return formatInteger(low.term());
}

std::optional<std::string> formatMachineInteger(const Signature& signature, Term term) {
  if (!isMachineInteger(signature, term)) return std::nullopt;
  return formatInteger(term[0]) + 'p' + std::to_string(widthOf(signature, term.symbol()));
}

namespace builtins {
// Other sorts have hooks of the same names.
namespace words {
namespace {

enum Reading : std::uint8_t { Unsigned, Signed };
using Binary = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

/// An argument as a number.
class Operand {
 public:
  Operand(Call call, std::size_t index, Reading reading = Unsigned) {
    const Term term = termAt(call, index);
    require(isMachineInteger(call.signature, term), "an argument is not a machine integer");
    width_ = widthOf(call.signature, term.symbol());
    mpz_set(value_.get(), IntegerView(term[0]).get());
    if (reading == Signed && mpz_tstbit(get(), width_ - 1) != 0)
      mpz_cdiv_r_2exp(get(), get(), width_);
  }

  mpz_ptr get() { return value_.get(); }
  std::size_t width() const { return width_; }
  /// The value, or `most` if that is less.
  std::size_t atMost(std::size_t most) {
    return mpz_cmp_ui(get(), most) < 0 ? mpz_get_ui(get()) : most;
  }

 private:
  BigInteger value_;
  std::size_t width_ = 0;
};

SymbolId resultWrapper(Call call) {
  const Signature& signature = call.signature;
  const auto fits = [&](const Symbol& symbol) {
    return symbol.sort == signature[call.symbol].sort && isWrapper(symbol) &&
           symbol.arguments.size() == 1;
  };
  // Most results are as wide as the first argument, which saves the search.
  if (const SymbolId first = termAt(call, 0).symbol(); fits(signature[first])) return first;
  const auto found = std::ranges::find_if(signature.symbols(), fits);
  require(found != signature.symbols().end(), "the result's sort is not one of machine integers");
  return static_cast<SymbolId>(found - signature.symbols().begin());
}

/// The low bits of the value, as many as the function's sort has.
Owned wrap(Call call, mpz_srcptr value) {
  const SymbolId wrapper = resultWrapper(call);
  BigInteger low;
  mpz_fdiv_r_2exp(low.get(), value, widthOf(call.signature, wrapper));
  const Owned bits = low.term();
  const Term argument = bits;
  return construct(call.signature, wrapper, {&argument, 1});
}

Owned wrapInteger(Call call, Term integer) { return wrap(call, IntegerView(integer).get()); }

template <void (*operation)(mpz_ptr, mpz_srcptr), Reading reading = Unsigned>
Owned unary(Call call) {
  Operand value(call, 0, reading);
  operation(value.get(), value.get());
  return wrap(call, value.get());
}

template <Binary operation, Reading reading = Unsigned>
Owned binary(Call call) {
  Operand left(call, 0, reading);
  operation(left.get(), left.get(), Operand(call, 1, reading).get());
  return wrap(call, left.get());
}

template <Binary operation, Reading reading>
Owned division(Call call) {
  require(mpz_size(Operand(call, 1).get()) != 0, "division by zero");
  return binary<operation, reading>(call);
}

template <void (*operation)(mpz_ptr, mpz_srcptr, mp_bitcnt_t), Reading reading>
Owned shift(Call call) {
  Operand value(call, 0, reading);
  operation(value.get(), value.get(), Operand(call, 1).atMost(value.width()));
  return wrap(call, value.get());
}

Owned power(Call call) {
  Operand base(call, 0);
  BigInteger modulus;
  mpz_setbit(modulus.get(), base.width());
  mpz_powm(base.get(), base.get(), Operand(call, 1).get(), modulus.get());
  return wrap(call, base.get());
}

template <class Order, Reading reading>
bool inOrder(Call call) {
  return Order()(mpz_cmp(Operand(call, 0, reading).get(), Operand(call, 1, reading).get()), 0);
}

template <class Order, Reading reading = Unsigned>
Owned compare(Call call) {
  return makeBool(inOrder<Order, reading>(call));
}

template <class Order, Reading reading>
Owned first(Call call) {
  return wrap(call, Operand(call, inOrder<Order, reading>(call) ? 0 : 1).get());
}

template <Reading reading>
Owned toInteger(Call call) {
  return makeInteger(Operand(call, 0, reading).get());
}

Owned toBytes(Call call) {
  Operand value(call, 0);
  std::string bytes((value.width() + 7) / 8, '\0');
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, value.get());
  std::ranges::reverse(bytes);
  return makeBytes(bytes);
}

Owned fromBytes(Call call) {
  const std::string_view bytes = bytesAt(call, 0);
  BigInteger value;
  mpz_import(value.get(), bytes.size(), 1, 1, 0, 0, bytes.data());
  return wrap(call, value.get());
}

/// The hook of `Bytes` that has this name, over machine integers in place of Ints.
Owned onBytes(Call call, std::string_view hook) {
  std::vector<Term> arguments(call.arguments.begin(), call.arguments.end());
  for (Term& argument : arguments) {
    if (isMachineInteger(call.signature, argument)) argument = argument[0];
  }
  Owned result = findHook(hook)({call.signature, call.host, call.symbol, arguments});
  return result->symbol() == symbols::kInt ? wrapInteger(call, result) : std::move(result);
}

Term listAt(Call call) { return termAt(call, 0, symbols::kList); }

std::size_t listIndexAt(Call call) {
  const std::size_t size = lists::size(listAt(call));
  const std::size_t index = Operand(call, 1).atMost(size);
  require(index < size, "the index is outside the list");
  return index;
}

Owned updateList(Call call) {
  std::vector<Term> elements = lists::elements(listAt(call));
  elements[listIndexAt(call)] = termAt(call, 2);
  return lists::of(elements);
}

/// The least or the greatest value of the width in the first argument.
Owned bound(Call call, Reading reading, bool upper) {
  const std::size_t width = countAt(call, 0);
  require(reading == Unsigned || width > 0, "a signed integer has at least one bit");
  checkIntegerBits(static_cast<double>(width));
  BigInteger value;
  if (upper || reading == Signed) mpz_setbit(value.get(), reading == Signed ? width - 1 : width);
  upper ? mpz_sub_ui(value.get(), value.get(), 1) : mpz_neg(value.get(), value.get());
  return value.term();
}

template <Reading reading>
Owned overflows(Call call) {
  const IntegerView value(integerAt(call, 1));
  return makeBool(mpz_cmp(value.get(), IntegerView(bound(call, reading, false)).get()) < 0 ||
                  mpz_cmp(value.get(), IntegerView(bound(call, reading, true)).get()) > 0);
}

Hooks hooks() {
  return {
      {"MINT.bitwidth", [](Call call) { return makeCount(Operand(call, 0).width()); }},
      {"MINT.svalue", toInteger<Signed>},
      {"MINT.uvalue", toInteger<Unsigned>},
      {"MINT.integer", [](Call call) { return wrapInteger(call, integerAt(call, 0)); }},
      {"MINT.MInt2bytes", toBytes},
      {"MINT.bytes2MInt", fromBytes},
      {"MINT.round", unary<mpz_set>},
      {"MINT.sext", unary<mpz_set, Signed>},
      {"MINT.not", unary<mpz_com>},
      {"MINT.neg", unary<mpz_neg>},
      {"MINT.pow", power},
      {"MINT.mul", binary<mpz_mul>},
      {"MINT.sdiv", division<mpz_tdiv_q, Signed>},
      {"MINT.srem", division<mpz_tdiv_r, Signed>},
      {"MINT.udiv", division<mpz_tdiv_q, Unsigned>},
      {"MINT.urem", division<mpz_tdiv_r, Unsigned>},
      {"MINT.add", binary<mpz_add>},
      {"MINT.sub", binary<mpz_sub>},
      {"MINT.shl", shift<mpz_mul_2exp, Unsigned>},
      {"MINT.ashr", shift<mpz_fdiv_q_2exp, Signed>},
      {"MINT.lshr", shift<mpz_fdiv_q_2exp, Unsigned>},
      {"MINT.and", binary<mpz_and>},
      {"MINT.xor", binary<mpz_xor>},
      {"MINT.or", binary<mpz_ior>},
      {"MINT.slt", compare<std::less<>, Signed>},
      {"MINT.ult", compare<std::less<>>},
      {"MINT.sle", compare<std::less_equal<>, Signed>},
      {"MINT.ule", compare<std::less_equal<>>},
      {"MINT.sgt", compare<std::greater<>, Signed>},
      {"MINT.ugt", compare<std::greater<>>},
      {"MINT.sge", compare<std::greater_equal<>, Signed>},
      {"MINT.uge", compare<std::greater_equal<>>},
      {"MINT.eq", compare<std::equal_to<>>},
      {"MINT.ne", compare<std::not_equal_to<>>},
      {"MINT.smin", first<std::less<>, Signed>},
      {"MINT.smax", first<std::greater<>, Signed>},
      {"MINT.umin", first<std::less<>, Unsigned>},
      {"MINT.umax", first<std::greater<>, Unsigned>},
      {"MINT.leastSigned", [](Call call) { return bound(call, Signed, false); }},
      {"MINT.greatestSigned", [](Call call) { return bound(call, Signed, true); }},
      {"MINT.leastUnsigned", [](Call call) { return bound(call, Unsigned, false); }},
      {"MINT.greatestUnsigned", [](Call call) { return bound(call, Unsigned, true); }},
      {"MINT.soverflow", overflows<Signed>},
      {"MINT.uoverflow", overflows<Unsigned>},
      {"MINT.bytesGet", [](Call call) { return onBytes(call, "BYTES.get"); }},
      {"MINT.bytesUpdate", [](Call call) { return onBytes(call, "BYTES.update"); }},
      {"MINT.bytesSubstr", [](Call call) { return onBytes(call, "BYTES.substr"); }},
      {"MINT.bytesReplaceAt", [](Call call) { return onBytes(call, "BYTES.replaceAt"); }},
      {"MINT.bytesPadLeft", [](Call call) { return onBytes(call, "BYTES.padLeft"); }},
      {"MINT.bytesPadRight", [](Call call) { return onBytes(call, "BYTES.padRight"); }},
      {"MINT.bytesLength", [](Call call) { return onBytes(call, "BYTES.length"); }},
      {"MINT.listGet", [](Call call) { return Owned(lists::at(listAt(call), listIndexAt(call))); }},
      {"MINT.listUpdate", updateList},
      {"MINT.listSize",
       [](Call call) { return wrapInteger(call, makeCount(lists::size(listAt(call)))); }},
  };
}

}  // namespace
}  // namespace words

Hooks machineIntegerHooks() { return words::hooks(); }

}  // namespace builtins
}  // namespace kiln
