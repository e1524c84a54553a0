// JSON. Objects keep their order and their repeated keys, and integers their every digit.
#include <cmath>
#include <nlohmann/json.hpp>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::builtins {
namespace {

using Json = nlohmann::json;

struct JsonSymbols {
  explicit JsonSymbols(Call call)
      : null(librarySymbol(call, "JSONnull")),
        array(librarySymbol(call, "JSONList")),
        object(librarySymbol(call, "JSONObject")),
        entry(librarySymbol(call, "JSONEntry")),
        cons(librarySymbol(call, "JSONs")) {
    const auto& all = call.signature.symbols();
    const auto found = std::ranges::find_if(all, [&](const Symbol& symbol) {
      return symbol.sort == all[cons].sort && symbol.kind == SymbolKind::Constructor &&
             symbol.arguments.empty();
    });
    require(found != all.end(), "the sort JSONs has no empty list");
    nil = static_cast<SymbolId>(found - all.begin());
  }

  SymbolId null, array, object, entry, cons;
  SymbolId nil = symbols::kAbsent;
};

class JsonReader : public Json::json_sax_t {
 public:
  explicit JsonReader(Call call) : symbols_(call) {}
  Owned result() const { return values_.back(); }

  bool null() override { return add(Owned(Term::atom(symbols_.null))); }
  bool boolean(bool value) override { return add(makeBool(value)); }
  bool number_integer(number_integer_t value) override { return add(makeInteger(value)); }
  bool number_unsigned(number_unsigned_t value) override {
    return add(*parseInteger(std::to_string(value)));
  }
  /// Integers beyond 64 bits arrive here too.
  bool number_float(number_float_t value, const string_t& text) override {
    return add(parseInteger(text).value_or(makeFloat(value)));
  }
  bool string(string_t& text) override { return add(makeString(text)); }
  bool binary(binary_t&) override { return false; }
  bool key(string_t& text) override { return string(text); }
  bool start_object(std::size_t) override { return open(); }
  bool start_array(std::size_t) override { return open(); }
  bool end_object() override { return close(symbols_.object); }
  bool end_array() override { return close(symbols_.array); }
  bool parse_error(std::size_t position, const std::string&, const Json::exception&) override {
    undefined("the string is not JSON: see its character " + std::to_string(position));
  }

 private:
  bool add(Owned value) {
    values_.push_back(std::move(value));
    return true;
  }
  Owned take() {
    Owned value = std::move(values_.back());
    values_.pop_back();
    return value;
  }
  bool open() {
    starts_.push_back(values_.size());
    return true;
  }
  bool close(SymbolId container) {
    Owned list(Term::atom(symbols_.nil));
    while (values_.size() > starts_.back()) {
      Owned value = take();
      if (container == symbols_.object) value = makeNode(symbols_.entry, {take(), value});
      list = makeNode(symbols_.cons, {value, list});
    }
    starts_.pop_back();
    return add(makeNode(container, {list}));
  }

  JsonSymbols symbols_;
  std::vector<Owned> values_;
  std::vector<std::size_t> starts_;
};

class JsonWriter {
 public:
  explicit JsonWriter(Call call) : symbols_(call) {}
  const std::string& text() const { return text_; }

  void write(Term value) {
    checkStack();
    const SymbolId symbol = value.symbol();
    if (symbol == symbols_.array || symbol == symbols_.object) {
      writeMembers(value[0], symbol == symbols_.object);
    } else {
      text_ += scalar(value);
    }
  }

 private:
  std::string scalar(Term value) const {
    if (value.symbol() == symbols_.null) return "null";
    if (value.symbol() == symbols::kBool) return value.is(kTrue) ? "true" : "false";
    if (value.symbol() == symbols::kInt) return formatInteger(value);
    if (value.symbol() == symbols::kFloat) {
      require(std::isfinite(floatValue(value)), "JSON has only finite numbers");
      return formatFloatBriefly(makeFloat(floatValue(value)));
    }
    require(value.symbol() == symbols::kString, "this is not a JSON value");
    try {
      return Json(blobBytes(value)).dump();
    } catch (const Json::type_error&) {
      undefined("a JSON string must be in UTF-8");
    }
  }

  void writeMembers(Term list, bool isObject) {
    text_ += isObject ? '{' : '[';
    for (const char* comma = ""; list.isNodeOf(symbols_.cons); list = list[1], comma = ",") {
      text_ += comma;
      Term member = list[0];
      if (isObject) {
        require(member.isNodeOf(symbols_.entry) && member[0].symbol() == symbols::kString,
                "each member of an object must be a string, a colon and a value");
        text_ += scalar(member[0]) + ':';
        member = member[1];
      }
      write(member);
    }
    require(list.symbol() == symbols_.nil, "this is not a list of JSON values");
    text_ += isObject ? '}' : ']';
  }

  JsonSymbols symbols_;
  std::string text_;
};

Owned fromString(Call call) {
  JsonReader reader(call);
  const std::string_view text = stringAt(call, 0);
  require(text.find('\0') == std::string_view::npos, "the string is not JSON: it holds a NUL");
  Json::sax_parse(text.begin(), text.end(), &reader, Json::input_format_t::json);
  return reader.result();
}

Owned toString(Call call) {
  JsonWriter writer(call);
  writer.write(termAt(call, 0));
  return makeString(writer.text());
}

}  // namespace

Hooks jsonHooks() { return {{"JSON.json2string", toString}, {"JSON.string2json", fromString}}; }

}  // namespace kiln::builtins
