#include "explorer/inspect/changes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "configurations/cell_terms.hpp"
#include "explorer/inspect/wording.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kLongestTerm = 100;

using Terms = std::vector<Term>;

/// Those of `these` that `those` lacks, counting repetitions.
Terms missing(Terms these, Terms those) {
  std::ranges::sort(these, TermLess());
  std::ranges::sort(those, TermLess());
  Terms rest;
  std::ranges::set_difference(these, those, std::back_inserter(rest), TermLess());
  return rest;
}

class ChangeLister {
 public:
  ChangeLister(const Definition& definition, std::optional<ThreadId> actor)
      : definition_(definition), layout_(definition.layout()), actor_(actor) {}

  void compareFields(CellId id, std::span<const Term> before, std::span<const Term> after) {
    const Cell& cell = layout_[id];
    if (cell.isLeaf()) return compareContents(cell, before[0], after[0]);
    for (const CellId child : cell.children) {
      const auto was = before.subspan(layout_[child].offset, layout_[child].width());
      const auto now = after.subspan(layout_[child].offset, layout_[child].width());
      if (layout_[child].multiplicity == Multiplicity::One) {
        compareFields(child, was, now);
      } else if (!equal(was[0], now[0])) {
        compareInstances(child, was[0], now[0]);
      }
    }
  }

  std::vector<std::string> lines;

 private:
  std::string show(Term term) const { return printBrief(definition_, term, kLongestTerm); }
  void add(std::string_view text) { lines.push_back(prefix_ + std::string(text)); }
  void add(const Cell& cell, std::string_view before, Term was, Term now, std::string_view after) {
    add(fmt::format("<{0}>{1} {2} => {3} {4}</{0}>", cell.name, before, show(was), show(now),
                    after));
  }

  void compareCells(CellId id, Term was, Term now) {
    compareFields(id, partsOf(definition_.signature(), was), partsOf(definition_.signature(), now));
  }

  void compareInstances(CellId id, Term was, Term now) {
    if (layout_[id].multiplicity == Multiplicity::Threads) return compareThreads(id, was, now);
    const Terms before = instancesOf(layout_, definition_.signature(), id, was);
    const Terms after = instancesOf(layout_, definition_.signature(), id, now);
    const Terms lost = missing(before, after);
    const Terms gained = missing(after, before);
    if (lost.size() == 1 && gained.size() == 1) return compareCells(id, lost[0], gained[0]);
    for (const Term instance : lost) add(show(instance) + " => .Bag");
    for (const Term instance : gained) add(".Bag => " + show(instance));
  }

  void compareThreads(CellId id, Term was, Term now) {
    for (const auto [number, thread] : maps::entries(was)) {
      const Term next = maps::find(now, number);
      if (next.is(kAbsent)) {
        add(fmt::format("thread {} ends", number.smallValue()));
        continue;
      }
      if (number.smallValue() != actor_)
        prefix_ = fmt::format("in thread {}: ", number.smallValue());
      compareCells(id, thread, next);
      prefix_.clear();
    }
    for (const auto [number, thread] : maps::entries(now)) {
      if (maps::find(was, number).is(kAbsent))
        add(fmt::format("thread {} starts: {}", number.smallValue(), show(thread)));
    }
  }

  void compareContents(const Cell& cell, Term was, Term now) {
    if (equal(was, now)) return;
    const SymbolId symbol = was.symbol() == now.symbol() ? was.symbol() : symbols::kAbsent;
    if (cell.stream == Stream::Input) {
      add(fmt::format("<{}> is read as far as byte {}", cell.name, now.smallValue()));
    } else if (cell.stream != Stream::None) {
      add(fmt::format("<{}> writes {}", cell.name,
                      show(makeString(blobBytes(now).substr(blobBytes(was).size())))));
    } else if (symbol == symbols::kMap) {
      compareMaps(cell, was, now);
    } else if (symbol == symbols::kSet || definition_.signature()[symbol].theory == Theory::AC) {
      compareUnordered(cell, was, now);
    } else if (symbol == symbols::kList) {
      compareOrdered(cell, lists::elements(was), lists::elements(now), lists::of);
    } else {
      compareOrdered(cell, sequences::items(was), sequences::items(now), sequences::of);
    }
  }

  void compareMaps(const Cell& cell, Term was, Term now) {
    const auto changed = [](Term these, Term those) {
      return maps::filter(Owned(these), [those](Entry entry) {
        return !equal(maps::find(those, entry.key), entry.value);
      });
    };
    add(cell, "...", changed(was, now), changed(now, was), "...");
  }

  void compareUnordered(const Cell& cell, Term was, Term now) {
    const Signature& signature = definition_.signature();
    const Terms lost = missing(partsOf(signature, was), partsOf(signature, now));
    const Terms gained = missing(partsOf(signature, now), partsOf(signature, was));
    const bool mayBeEmpty =
        was.symbol() == symbols::kSet || signature[was.symbol()].unit != symbols::kAbsent;
    if (!mayBeEmpty && (lost.empty() || gained.empty())) return add(cell, "", was, now, "");
    const Term shape = was.arity() != 0 ? was : now;
    add(cell, "...", withParts(signature, shape, lost), withParts(signature, shape, gained), "...");
  }

  void compareOrdered(const Cell& cell, std::span<const Term> was, std::span<const Term> now,
                      Owned (*join)(std::span<const Term>)) {
    std::size_t back = 0;
    while (back < std::min(was.size(), now.size()) && equal(was.rbegin()[back], now.rbegin()[back]))
      ++back;
    was = was.first(was.size() - back);
    now = now.first(now.size() - back);
    // A computation is read from its front, so that is always shown.
    const std::size_t front = cell.content == sorts::kList
                                  ? std::ranges::mismatch(was, now, TermEqual()).in1 - was.begin()
                                  : 0;
    add(cell, front > 0 ? "..." : "", join(was.subspan(front)), join(now.subspan(front)),
        back > 0 ? "..." : "");
  }

  const Definition& definition_;
  const CellLayout& layout_;
  std::optional<ThreadId> actor_;
  std::string prefix_;
};

Row rootFields(const CellLayout& layout, const Snapshot& state) {
  Row fields = state.slots;
  if (layout.threads) fields[layout.threads->others] = allThreads(layout, state.terms());
  return fields;
}

}  // namespace

std::vector<std::string> describeChanges(const Definition& definition, const Snapshot& before,
                                         const Snapshot& after, std::optional<ThreadId> actor) {
  const Row was = rootFields(definition.layout(), before);
  const Row now = rootFields(definition.layout(), after);
  ChangeLister lister(definition, actor);
  lister.compareFields(kRootCell, Terms(was.begin(), was.end()), Terms(now.begin(), now.end()));
  return std::move(lister.lines);
}

std::string describeStep(const Definition& definition, std::string_view title,
                         const ScheduledStep& step, const Snapshot& before, const Snapshot& after) {
  std::string text =
      fmt::format("{}{}: {}\n", title, step.thread ? fmt::format(", thread {}", *step.thread) : "",
                  ruleName(definition, definition.stepInfo(step.rule)));
  for (const std::string& line : describeChanges(definition, before, after, step.thread))
    text += "  " + line + "\n";
  return text;
}

}  // namespace kiln::explorer
