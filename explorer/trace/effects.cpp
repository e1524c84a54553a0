#include "explorer/trace/effects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <iterator>

#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/token.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kLongestEffect = 60;
constexpr std::size_t kMostNodesSearched = 2000;

std::string show(const Model& model, Term term) {
  return printBrief(model.definition(), term, kLongestEffect);
}

const Cell* cellAt(const Model& model, SlotId slot) {
  const std::optional<CellId> cell = model.layout().slots[slot].cell;
  return cell ? &model.layout()[*cell] : nullptr;
}

std::string cellName(const Model& model, SlotId slot) {
  const Cell* cell = cellAt(model, slot);
  return cell != nullptr ? "<" + cell->name + ">" : "the counter of fresh values";
}

/// Breadth first, so that the innermost scope is found before those on a stack.
std::optional<Term> tokenFor(const Model& model, const Row& slots, Term key) {
  const ThreadSlots& threads = *model.layout().threads;
  const auto fields = slots.begin() + threads.firstField;
  std::deque<Term> queue(fields, fields + threads.fieldCount);
  for (std::size_t seen = 0; !queue.empty() && seen < kMostNodesSearched; ++seen) {
    const Term term = queue.front();
    queue.pop_front();
    if (!NameTable::mayHoldNames(term) && !term.isNodeOf(symbols::kMap)) continue;
    for (unsigned index = 0; index < term.arity(); ++index) {
      if (term.symbol() == symbols::kMap && index % 2 == 1 && !trie::isBranch(term) &&
          term[index].is(key) &&
          model.definition().signature()[term[index - 1].symbol()].kind == SymbolKind::Token) {
        return term[index - 1];
      }
      queue.push_back(term[index]);
    }
  }
  return std::nullopt;
}

/// The entries of a Map, a Set or a bag. Any other term is its one entry.
std::vector<Owned> entriesOf(const Model& model, Term term) {
  std::vector<Owned> entries;
  if (term.symbol() == symbols::kMap) {
    for (const auto [key, value] : maps::entries(term)) {
      entries.push_back(maps::insert(Owned(kEmptyMap), key, value));
    }
  } else if (term.symbol() == symbols::kSet || (term.isNode() && model.names().isTable(term))) {
    for (const Term part : partsOf(model.definition().signature(), term))
      entries.emplace_back(part);
  } else {
    entries.emplace_back(term);
  }
  std::ranges::sort(entries, TermLess());
  return entries;
}

std::string listMissing(const Model& model, const Row& these, const Row& those) {
  Row missing;
  std::ranges::set_difference(these, those, std::back_inserter(missing), TermLess());
  std::vector<std::string> texts;
  for (const Owned& entry : missing) texts.push_back(show(model, entry));
  std::ranges::sort(texts);
  std::string list;
  for (const std::string& text : texts) list += (list.empty() ? "" : ", ") + text;
  return list;
}

std::string describeChange(const Model& model, SlotId slot, Term before, Term after) {
  const Cell* cell = cellAt(model, slot);
  const Stream stream = cell != nullptr ? cell->stream : Stream::None;
  if (stream == Stream::Input) return "reads input";
  if (stream == Stream::Error) return "reports an error";
  if (stream == Stream::Output) {
    const Owned added = makeString(blobBytes(after).substr(blobBytes(before).size()));
    return "prints " + printBrief(model.definition(), added);
  }
  const Row old = entriesOf(model, before);
  const Row now = entriesOf(model, after);
  const std::string lost = listMissing(model, old, now);
  const std::string gained = listMissing(model, now, old);
  const std::string name = cellName(model, slot);
  if (lost.empty() && gained.empty()) return name + " stays as it is";
  if (lost.empty()) return name + " gains " + gained;
  if (gained.empty()) return name + " loses " + lost;
  return fmt::format("{} {} => {}", name, lost, gained);
}

}  // namespace

std::string describeEntry(const Model& model, const Row& slots, const Touch& touch) {
  if (touch.isWhole()) return cellName(model, touch.slot);
  if (const std::optional<Term> token = tokenFor(model, slots, touch.key)) {
    return std::string(tokenText(*token));
  }
  return fmt::format("{}[{}]", cellName(model, touch.slot), show(model, touch.key));
}

std::string describeRead(const Model& model, const Row& slots, const Touch& touch) {
  const Term table = slots[touch.slot];
  if (touch.isWhole()) return "reads " + cellName(model, touch.slot);
  const Term value = trie::find(table, touch.key);
  if (value.is(kAbsent) || table.symbol() == symbols::kSet) {
    return fmt::format("finds {} {} {}", show(model, touch.key),
                       value.is(kAbsent) ? "missing from" : "in", cellName(model, touch.slot));
  }
  return fmt::format("reads {} = {}", describeEntry(model, slots, touch), show(model, value));
}

std::string describeWrite(const Model& model, const Row& before, const Row& after,
                          const Touch& touch) {
  const Term table = after[touch.slot];
  if (!touch.isWhole() && table.symbol() == symbols::kMap) {
    if (const Term value = trie::find(table, touch.key); !value.is(kAbsent)) {
      return fmt::format("writes {} = {}", describeEntry(model, before, touch), show(model, value));
    }
  }
  return describeChange(model, touch.slot, before[touch.slot], table);
}

std::vector<std::string> describeThreads(const Model& model, ThreadId actor, const Row& before,
                                         const Row& after) {
  const auto old = threadIds(model.layout(), std::vector<Term>(before.begin(), before.end()));
  const auto now = threadIds(model.layout(), std::vector<Term>(after.begin(), after.end()));
  std::vector<std::string> effects;
  for (const ThreadId thread : now) {
    if (!std::ranges::binary_search(old, thread)) {
      effects.push_back(fmt::format("starts thread {}", thread));
    }
  }
  for (const ThreadId thread : old) {
    if (std::ranges::binary_search(now, thread)) continue;
    effects.push_back(thread == actor ? "ends" : fmt::format("ends thread {}", thread));
  }
  return effects;
}

}  // namespace kiln::explorer
