// K-IO's files. A program reaches only the standard descriptors and those that it opened.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/builtins/resources.hpp"

namespace kiln::builtins {
namespace {

/// The descriptor in the first argument, or -1, on which every system call fails with `EBADF`.
int descriptorOf(Call call) {
  const std::int64_t number = clampedAt(call, 0);
  const int descriptor = static_cast<int>(number);
  const bool known =
      (number >= 0 && number <= STDERR_FILENO) ||
      (descriptor == number && call.host.resources().descriptors.contains(descriptor));
  return known ? descriptor : -1;
}

Owned unitOrError(Call call, std::int64_t status) {
  return status < 0 ? makeIoError(call, errno) : Owned(kEmptyK);
}

/// The flags of `open` for a mode of `fopen`.
std::optional<int> flagsOf(std::string_view mode) {
  if (mode.empty() || mode.find_first_not_of("+bex", 1) != std::string_view::npos) return {};
  const auto has = [&](char letter) { return mode.find(letter) != std::string_view::npos; };
  const int writing = (has('+') ? O_RDWR : O_WRONLY) | O_CREAT | (has('x') ? O_EXCL : 0);
  if (mode[0] == 'r') return has('+') ? O_RDWR : O_RDONLY;
  if (mode[0] == 'w') return writing | O_TRUNC;
  if (mode[0] == 'a') return writing | O_APPEND;
  return {};
}

Owned openFile(Call call) {
  const auto flags = flagsOf(call.arguments.size() > 1 ? stringAt(call, 1) : "r+");
  if (!flags) return makeIoError(call, EINVAL);
  const int descriptor = ::open(systemStringAt(call, 0).c_str(), *flags | O_CLOEXEC, 0666);
  if (descriptor < 0) return makeIoError(call, errno);
  call.host.resources().descriptors.insert(descriptor);
  return makeInteger(descriptor);
}

Owned openTemporary(Call call) {
  std::string path = systemStringAt(call, 0);
  const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) return makeIoError(call, errno);
  call.host.resources().descriptors.insert(descriptor);
  call.host.resources().temporaryFiles.push_back(path);
  return makeLibraryTerm(call, "#tempFile", {makeString(path), Term::small(descriptor)});
}

/// The standard descriptors stay open, for the engine's own messages.
Owned closeFile(Call call) {
  const int descriptor = descriptorOf(call);
  if (descriptor >= 0 && call.host.resources().descriptors.erase(descriptor) == 0) {
    return Owned(kEmptyK);
  }
  return unitOrError(call, ::close(descriptor));
}

/// A String of at most `length` bytes, or an error.
Owned readText(Call call, std::size_t length) {
  const int descriptor = descriptorOf(call);
  if (descriptor == STDIN_FILENO) {
    std::size_t& position = call.host.resources().inputPosition;
    if (length > 0 && position == call.host.input().size()) call.host.fetchInput();
    const std::string_view text = call.host.input().substr(position, length);
    position += text.size();
    return makeString(text);
  }
  std::string text(std::min(length, kMaxLength), '\0');
  const ssize_t count = ::read(descriptor, text.data(), text.size());
  if (count < 0) return makeIoError(call, errno);
  return makeString(std::string_view(text).substr(0, count));
}

Owned readCharacter(Call call) {
  Owned text = readText(call, 1);
  if (text->symbol() != symbols::kString) return text;
  if (blobBytes(text).empty()) return makeLibraryTerm(call, "#EOF");
  return makeCount(static_cast<unsigned char>(blobBytes(text).front()));
}

Owned writeText(Call call, std::string_view text) {
  const int descriptor = descriptorOf(call);
  if (descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO) {
    // In a search, standard output is for the results.
    call.host.write(call.host.isLive() ? descriptor : STDERR_FILENO, text);
    return Owned(kEmptyK);
  }
  do {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count < 0) return makeIoError(call, errno);
    text.remove_prefix(count);
  } while (!text.empty());
  return Owned(kEmptyK);
}

Owned writeCharacter(Call call) {
  return writeText(call, std::string(1, static_cast<char>(clampedAt(call, 1))));
}

Owned tell(Call call) {
  call.host.flush();
  const off_t position = ::lseek(descriptorOf(call), 0, SEEK_CUR);
  return position < 0 ? makeIoError(call, errno) : makeInteger(position);
}

template <int whence>
Owned seek(Call call) {
  call.host.flush();
  return unitOrError(call, ::lseek(descriptorOf(call), clampedAt(call, 1), whence));
}

template <short type>
Owned setLock(Call call) {
  struct flock range {};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_len = clampedAt(call, 1);
  return unitOrError(call, ::fcntl(descriptorOf(call), F_SETLKW, &range));
}

template <int descriptor>
Owned standard(Call) {
  return Owned(Term::small(descriptor));
}

}  // namespace

Hooks fileHooks() {
  return {
      {"IO.close", closeFile},
      {"IO.getc", readCharacter},
      {"IO.lock", setLock<F_WRLCK>},
      {"IO.mkstemp", openTemporary},
      {"IO.open", openFile},
      {"IO.putc", writeCharacter},
      {"IO.read", [](Call call) { return readText(call, countAt(call, 1)); }},
      {"IO.remove",
       [](Call call) { return unitOrError(call, ::unlink(systemStringAt(call, 0).c_str())); }},
      {"IO.seek", seek<SEEK_SET>},
      {"IO.seekEnd", seek<SEEK_END>},
      {"IO.stderr", standard<STDERR_FILENO>},
      {"IO.stdin", standard<STDIN_FILENO>},
      {"IO.stdout", standard<STDOUT_FILENO>},
      {"IO.tell", tell},
      {"IO.unlock", setLock<F_UNLCK>},
      {"IO.write", [](Call call) { return writeText(call, stringAt(call, 1)); }},
  };
}

}  // namespace kiln::builtins
