// libFuzzer's entry. It leaves flags with two dashes to us: `kiln-fuzz --target=rules CORPUS`.
#include <cstdint>
#include <cstdio>

#include "fuzz/targets.hpp"

namespace {
const kiln::fuzz::Target* chosen = nullptr;
}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  for (const char* word : std::span(*argv, *argc)) {
    for (const kiln::fuzz::Target& target : kiln::fuzz::targets()) {
      if (word == "--target=" + std::string(target.name)) chosen = &target;
    }
  }
  if (chosen != nullptr) return 0;
  std::fputs("give --target=NAME, with a name from fuzz/targets.cpp\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  kiln::fuzz::accepts(*chosen, {data, data + size});
  return 0;
}
