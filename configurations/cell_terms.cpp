#include "configurations/cell_terms.hpp"

#include <algorithm>
#include <array>

#include "configurations/threads.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln {
namespace {

/// K keeps three items in a stream cell: a descriptor, whether it is connected, and a buffer.
Owned streamList(const CellLayout& layout, Stream stream, Term slot, const StreamView& view) {
  const StreamSymbols& names = layout.streamSymbols;
  const bool isInput = stream == Stream::Input;
  const std::string_view text =
      isInput ? view.input.substr(std::min<std::size_t>(slot.smallValue(), view.input.size()))
              : blobBytes(slot);
  if (names.buffer == symbols::kAbsent) {
    return text.empty() ? Owned(kEmptyList) : lists::pushBack(Owned(kEmptyList), makeString(text));
  }
  const int number = isInput ? 0 : stream == Stream::Output ? 1 : 2;
  const Owned descriptor = makeNode(isInput ? names.input : names.output, {Term::small(number)});
  const Owned mode = makeString(view.live ? "on" : "off");
  const Owned buffer = makeNode(names.buffer, {makeString(text)});
  std::array<Term, 3> items = {descriptor, mode, buffer};
  if (isInput) std::ranges::reverse(items);
  return lists::of(items);
}

std::vector<Term> valuesOf(std::vector<Entry> entries) {
  std::vector<Term> values;
  values.reserve(entries.size());
  for (const Entry& entry : entries) values.push_back(entry.value);
  return values;
}

}  // namespace

Owned configurationTerm(const CellLayout& layout, std::span<const Term> slots,
                        const StreamView& streams) {
  const Cell& root = layout[kRootCell];
  std::vector<Owned> fields;
  for (SlotId slot = 0; slot < root.fieldCount; ++slot) {
    const std::optional<CellId> cell = layout.slots[slot].cell;
    const Stream stream = cell ? layout[*cell].stream : Stream::None;
    if (layout.threads && slot == layout.threads->others) {
      fields.push_back(allThreads(layout, slots));
    } else if (stream != Stream::None && !slots[slot].is(kAbsent)) {
      fields.push_back(streamList(layout, stream, slots[slot], streams));
    } else {
      fields.emplace_back(slots[slot]);
    }
  }
  return makeNode(root.symbol, std::vector<Term>(fields.begin(), fields.end()));
}

std::vector<Term> instancesOf(const CellLayout& layout, const Signature& signature, CellId cell,
                              Term field) {
  const Cell& declared = layout[cell];
  if (field.symbol() == layout.none) return {};
  switch (declared.multiplicity) {
    case Multiplicity::One:
    case Multiplicity::Optional:
      return {field};
    case Multiplicity::Bag:
      if (field.symbol() == declared.empty) return {};
      return field.isNodeOf(declared.join) ? partsOf(signature, field) : std::vector<Term>{field};
    case Multiplicity::Set:
      return sets::elements(field);
    case Multiplicity::List:
      return lists::elements(field);
    case Multiplicity::Map:
      return valuesOf(maps::entries(field));
    case Multiplicity::Threads:
      break;
  }
  std::vector<Entry> threads = maps::entries(field);
  std::ranges::sort(threads, {}, [](const Entry& entry) { return entry.key.smallValue(); });
  return valuesOf(std::move(threads));
}

std::vector<Owned> subcells(const CellLayout& layout, const Signature& signature, Term cell) {
  std::vector<Owned> result;
  const std::span<const Term> fields(cell.node()->children(), cell.arity());
  for (const CellId id : layout[layout.cellOf(cell.symbol()).value()].children) {
    const Cell& child = layout[id];
    const std::span<const Term> own = fields.subspan(child.offset, child.width());
    if (child.multiplicity != Multiplicity::One) {
      for (const Term instance : instancesOf(layout, signature, id, own[0])) {
        result.emplace_back(instance);
      }
    } else if (!std::ranges::all_of(own,
                                    [&](Term field) { return field.symbol() == layout.none; }) ||
               cell.symbol() != layout[child.parent].fragment) {
      result.push_back(makeNode(child.symbol, own));
    }
  }
  return result;
}

}  // namespace kiln
