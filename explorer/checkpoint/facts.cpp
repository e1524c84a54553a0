#include "explorer/checkpoint/facts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "explorer/search/model.hpp"
#include "explorer/store/row_stream.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln::explorer {
namespace {

bool isOfPrelude(const SourceFile& file) {
  return file.embedded && std::ranges::count(preludeFiles(), file.text, &EmbeddedFile::text) != 0;
}

/// Without empty lines, which is what prose has become, or spaces at the ends of lines.
std::string withoutLayout(std::string_view code) {
  constexpr std::string_view kSpaces = " \t\r\n";
  std::string text;
  while (true) {
    code.remove_prefix(std::min(code.find_first_not_of(kSpaces), code.size()));
    if (code.empty()) return text;
    const std::string_view line = code.substr(0, code.find('\n'));
    text += line.substr(0, line.find_last_not_of(kSpaces) + 1);
    text += '\n';
    code.remove_prefix(line.size());
  }
}

}  // namespace

/// FNV-1a. The hashes of terms would do, but they are free to change.
std::string digestOf(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

std::string digestOf(const Definition& definition) {
  const Sources& sources = definition.sources();
  std::vector<std::string> digests;
  for (FileId file = 0; file < sources.files.size(); ++file) {
    if (isOfPrelude(sources.files[file])) continue;
    digests.push_back(digestOf(withoutLayout(sources.code(sources.whole(file)))));
  }
  std::ranges::sort(digests);
  const Syntax& syntax = definition.syntax();
  std::string all = syntax.modules[syntax.mainModule].name;
  for (const std::string& digest : digests) all += " " + digest;
  return digestOf(all);
}

std::string representationOf(const Model& model) {
  const Signature& signature = model.definition().signature();
  const Glossary glossary(signature);
  std::string text;
  for (std::size_t symbol = 0; symbol < signature.symbols().size(); ++symbol) {
    putText(text, glossary.nameOf(symbol));
  }
  constexpr int kProbeEntries = 100;
  Owned probe(kEmptyMap);
  for (int key = 0; key < kProbeEntries; ++key) {
    probe = maps::insert(std::move(probe), makeString(std::to_string(key)), kTrue);
    probe = maps::insert(std::move(probe), Term::small(key), kEmptyList);
  }
  putNumber(text, hashOf(probe));
  Row initial = model.initial();
  Canonicaliser canonicaliser(model.layout(), model.names(), model.storedForm());
  canonicaliser.apply(initial);
  putNumber(text, canonicaliser.blindHash(initial));
  return digestOf(text);
}

}  // namespace kiln::explorer
