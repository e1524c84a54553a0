// The hooks that stream cells compile to. Reading is a function of a position in the input, so a
// search may read the same text in many states.
#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/literals.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/collections/collections.hpp"

namespace kiln::builtins {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

void appendItem(Call call, std::string& text, Term item) {
  if (item.symbol() == symbols::kString) {
    text += blobBytes(item);
  } else if (item.symbol() == symbols::kInt) {
    text += formatInteger(item);
  } else if (item.symbol() == symbols::kFloat) {
    text += formatFloat(item);
  } else {
    require(call.host.reflection.show != nullptr, "a stream takes only strings and numbers");
    text += call.host.reflection.show(item);
  }
}

/// Gives the text that the cell is to keep.
Owned write(Call call) {
  const Term items = termAt(call, 1, symbols::kList);
  std::string text;
  for (std::size_t index = 0; index < lists::size(items); ++index) {
    appendItem(call, text, lists::at(items, index));
  }
  if (!call.host.isLive()) return makeString(text);
  call.host.write(static_cast<int>(clampedAt(call, 0)), text);
  return makeString("");
}

/// The first position from `at` on whose byte is, or is not, among `bytes`; else the input's end.
std::size_t scan(Host& host, std::size_t at, std::string_view bytes, bool among) {
  do {
    const std::string_view input = host.input();
    const std::size_t found =
        among ? input.find_first_of(bytes, at) : input.find_first_not_of(bytes, at);
    if (found != std::string_view::npos) return found;
    at = std::max(at, input.size());
  } while (host.fetchInput());
  return host.input().size();
}

/// The text from `begin` up to a delimiter and the position after that, or nothing at the end.
Owned readUntil(Host& host, std::size_t begin, std::string_view delimiters) {
  const std::size_t end = scan(host, begin, delimiters, true);
  if (begin >= host.input().size()) return Owned(kEmptyList);
  std::string_view text = host.input().substr(begin, end - begin);
  if (text.ends_with('\r')) text.remove_suffix(1);
  const Owned string = makeString(text);
  const Term result[] = {string, makeCount(std::min(end + 1, host.input().size()))};
  return lists::of(result);
}

Owned readWord(Call call) {
  return readUntil(call.host, scan(call.host, countAt(call, 0), kBlanks, false), kBlanks);
}

Owned readInteger(Call call) {
  Owned word = readWord(call);
  if (lists::size(word) == 0) return word;
  const auto integer = parseInteger(blobBytes(lists::at(word, 0)));
  return integer ? lists::set(std::move(word), 0, *integer) : Owned(kEmptyList);
}

}  // namespace

Hooks streamHooks() {
  return {
      {"STREAM.integer", readInteger},
      {"STREAM.line", [](Call call) { return readUntil(call.host, countAt(call, 0), "\n"); }},
      {"STREAM.word", readWord},
      {"STREAM.write", write},
  };
}

}  // namespace kiln::builtins
