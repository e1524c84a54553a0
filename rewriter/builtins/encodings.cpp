// Strings, which are in UTF-8, to and from bytes in one of Unicode's encodings.
#include <iconv.h>

#include <algorithm>

#include "rewriter/builtins/modules.hpp"

namespace kiln::builtins {
namespace {

constexpr const char* kEncodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

const char* encodingAt(Call call) {
  const auto* found = std::ranges::find(kEncodings, stringAt(call, 0));
  require(found != std::end(kEncodings),
          "the encoding must be UTF-8, UTF-16LE, UTF-16BE, UTF-32LE or UTF-32BE");
  return *found;
}

std::string convert(std::string text, const char* from, const char* to) {
  std::string result(4 * text.size(), '\0');
  iconv_t converter = iconv_open(to, from);
  require(reinterpret_cast<std::intptr_t>(converter) != -1, "this system lacks the encoding");
  char* input = text.data();
  char* output = result.data();
  std::size_t inputLeft = text.size();
  std::size_t outputLeft = result.size();
  iconv(converter, &input, &inputLeft, &output, &outputLeft);
  iconv_close(converter);
  require(inputLeft == 0, "the text is not valid in its encoding");
  result.resize(result.size() - outputLeft);
  return result;
}

Owned decode(Call call) {
  return makeString(convert(std::string(bytesAt(call, 1)), encodingAt(call), "UTF-8"));
}

Owned encode(Call call) {
  return makeBytes(convert(std::string(stringAt(call, 1)), "UTF-8", encodingAt(call)));
}

}  // namespace

Hooks encodingHooks() { return {{"BYTES.decodeBytes", decode}, {"BYTES.encodeBytes", encode}}; }

}  // namespace kiln::builtins
