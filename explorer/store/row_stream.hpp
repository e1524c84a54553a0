// States as bytes. Writer and reader keep a window of the terms that have passed between them, so
// most of a state is a few references, and neither needs more memory as the stream goes on.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "explorer/store/bytes.hpp"
#include "explorer/store/state_store.hpp"

namespace kiln::explorer {

/// Names for symbols that do not depend on how they are numbered.
class Glossary {
 public:
  explicit Glossary(const Signature& signature);

  const std::string& nameOf(SymbolId symbol) const { return names_[symbol]; }
  /// Throws `CheckpointError` if there is none.
  SymbolId find(std::string_view name) const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, SymbolId> symbols_;
};

struct RowFormat {
  const Signature* signature;
  /// The others are neither written nor read.
  std::span<const SlotId> slots;
  /// With one, symbols go by name and collections by their contents, so that any build can read
  /// the stream. With none, nodes go as they lie in memory, which is faster.
  const Glossary* glossary = nullptr;
};

/// It holds references to the terms that it is given, so it stays on their thread.
class RowWriter {
 public:
  static constexpr std::size_t kWidestWindow = std::size_t{1} << 18;

  /// The window's size is a power of two.
  RowWriter(const RowFormat& format, std::size_t window);

  void write(const Row& row, StateRef parent, std::string& bytes);

 private:
  enum class Role : std::uint8_t {
    Whole,
    Part,     ///< Some of the entries of a table.
    Passing,  ///< The store will not keep this node, so nor does the window.
  };

  struct Sent {
    Owned term;
    std::uint32_t hash = 0;
    Role role = Role::Whole;
  };

  void writeTerm(Term term, Role role, SymbolId above);
  void writeContents(Term term, Role role);
  void name(SymbolId symbol);

  RowFormat format_;
  std::vector<Sent> window_;
  std::vector<bool> named_;
  StateId lastParent_ = 0;
  std::string* bytes_ = nullptr;
};

/// It holds only the store's terms, so threads may take turns with it.
class RowReader {
 public:
  explicit RowReader(const RowFormat& format) : format_(format) {}

  /// Sets the format's slots, and returns the parent. Throws `CheckpointError`.
  StateRef read(ByteReader& bytes, StateCodec& codec, Row& row);

 private:
  Owned readTerm(std::uint64_t head, SymbolId above);
  Owned readText(SymbolId symbol);
  Owned readNode(SymbolId symbol);
  void readItems(std::uint64_t count, SymbolId above);
  Owned rebuild(SymbolId symbol, std::span<Term> items);
  Owned keep(Owned term);
  std::uint64_t readHead();
  SymbolId symbolOf(std::uint64_t number) const;

  RowFormat format_;
  std::vector<Term> window_;
  std::vector<std::vector<Term>> parts_;  ///< At the places that hold a part: its keys and values.
  std::vector<std::optional<SymbolId>> symbols_;  ///< By the writer's numbers.
  std::vector<Term> items_;
  std::vector<Entry> entries_;
  StateId lastParent_ = 0;
  ByteReader* bytes_ = nullptr;
  StateCodec* codec_ = nullptr;
};

}  // namespace kiln::explorer
