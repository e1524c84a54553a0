#include "rewriter/builtins/host.hpp"

#include <unistd.h>

#include <array>
#include <cstdio>

#include "rewriter/builtins/resources.hpp"

namespace kiln {
namespace {

bool appendFromStandardInput(std::string& text) {
  std::array<char, 1 << 16> block;
  const ssize_t count = ::read(STDIN_FILENO, block.data(), block.size());
  if (count > 0) text.append(block.data(), count);
  return count > 0;
}

}  // namespace

HostResources::HostResources() { gmp_randinit_default(&random); }

HostResources::~HostResources() {
  for (const int descriptor : descriptors) ::close(descriptor);
  for (const std::string& path : temporaryFiles) ::unlink(path.c_str());
  gmp_randclear(&random);
}

Host::Host(HostOptions options) : options_(std::move(options)) {
  inputEnded_ = options_.input.has_value();
  if (inputEnded_) input_ = *options_.input;
}

Host::~Host() { flush(); }

void Host::write(int descriptor, std::string_view text) {
  if (options_.sink) return options_.sink(descriptor, text);
  // Where both streams go to one place, they keep their order.
  if (descriptor != STDOUT_FILENO) flush();
  std::fwrite(text.data(), 1, text.size(), descriptor == STDOUT_FILENO ? stdout : stderr);
}

void Host::flush() {
  if (!options_.sink) std::fflush(stdout);
}

bool Host::fetchInput() {
  if (inputEnded_) return false;
  flush();  // A prompt shows before the wait.
  if (options_.awaitInput) options_.awaitInput();
  inputEnded_ = !appendFromStandardInput(input_);
  return !inputEnded_;
}

HostResources& Host::resources() {
  if (!resources_) resources_ = std::make_unique<HostResources>();
  return *resources_;
}

std::string readStandardInput() {
  std::string text;
  if (::isatty(STDIN_FILENO) != 0) return text;
  while (appendFromStandardInput(text)) {
  }
  return text;
}

}  // namespace kiln
