#include "semantics/source/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMaxFileMebibytes = 256;

std::string readBytes(const Sources& sources, const std::string& path) {
  const auto refuse = [&](std::string_view reason) {
    fail(sources, {}, fmt::format("cannot read {}: {}", path, reason));
  };
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) refuse(errno == ENOENT ? "there is no such file" : std::strerror(errno));
  std::string bytes;
  char block[1 << 14];
  while (const std::size_t count = std::fread(block, 1, sizeof block, file)) {
    bytes.append(block, count);
    if (bytes.size() > kMaxFileMebibytes << 20) break;  // It may have no end.
  }
  if (std::ferror(file) != 0) refuse(errno == EISDIR ? "it is a folder" : std::strerror(errno));
  return bytes;
}

}  // namespace

FileId Sources::add(std::string path, std::string text) {
  files.push_back({std::move(path), std::move(text)});
  return static_cast<FileId>(files.size() - 1);
}

FileId Sources::addSaved(const std::string& path, std::string_view bytes) {
  const bool isInput = path == "<stdin>";
  const auto refuse = [&](std::string_view reason) {
    fail(*this, {}, fmt::format("cannot read {}: {}", isInput ? "standard input" : path, reason));
  };
  if (bytes.size() > kMaxFileMebibytes << 20) {
    refuse(fmt::format("it is larger than the limit of {} MiB", kMaxFileMebibytes));
  }
  std::optional<std::string> text = decodeText(bytes);
  if (!text) refuse(isInput ? "it is binary, not text" : "it is a binary file, not text");
  return add(path, std::move(*text));
}

FileId Sources::read(const std::string& path) {
  return addSaved(path == "-" ? "<stdin>" : path, readBytes(*this, path));
}

Span Sources::whole(FileId file) const {
  return {file, 0, static_cast<std::uint32_t>(files[file].text.size())};
}

std::string_view Sources::text(Span span) const {
  if (span.file == kNoFile) return {};
  return std::string_view(files[span.file].text).substr(span.begin, span.end - span.begin);
}

std::string_view Sources::code(Span span) const {
  if (span.file == kNoFile || files[span.file].code.empty()) return text(span);
  return std::string_view(files[span.file].code).substr(span.begin, span.end - span.begin);
}

Position Sources::position(FileId file, std::uint32_t offset) const {
  const std::string_view before = text({file, 0, offset});
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto columns = line.size() - std::ranges::count_if(line, continuesCharacter);
  return {static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
          static_cast<std::uint32_t>(columns + 1)};
}

std::string Sources::describe(Span span) const {
  if (span.file == kNoFile) return {};
  const Position start = position(span.file, span.begin);
  return fmt::format("{}:{}:{}", files[span.file].path, start.line, start.column);
}

}  // namespace kiln
