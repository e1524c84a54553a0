#include "cli/page/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/report/endings.hpp"
#include "cli/report/json.hpp"
#include "configurations/cell_terms.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/sequence.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

constexpr int kNoIndex = -1;
constexpr std::size_t kMostLines = 100;
constexpr std::size_t kLineBytes = 240;
constexpr std::size_t kMostOutputBytes = 1 << 20;

/// A cell's content as the parts that get a line each. Of a long computation that is the top; of a
/// large Map, the newest names.
std::vector<Entry> partsToShow(const Definition& definition, CellId cell, Term value) {
  std::vector<Entry> parts;
  const auto addAll = [&](const std::vector<Term>& terms) {
    for (const Term term : terms) parts.push_back({term, kAbsent});
  };
  if (definition.layout()[cell].multiplicity != Multiplicity::One) {
    addAll(instancesOf(definition.layout(), definition.signature(), cell, value));
  } else if (value.isNodeOf(symbols::kMap)) {
    parts = maps::entries(value);
    const auto end = std::ranges::next(parts.begin(), kMostLines, parts.end());
    std::ranges::partial_sort(
        parts, end, [](Term a, Term b) { return compare(a, b) > 0; }, &Entry::key);
    if (parts.size() <= kMostLines) std::ranges::reverse(parts);
  } else if (value.isNodeOf(symbols::kSet) || value.isNodeOf(symbols::kList)) {
    addAll(partsOf(definition.signature(), value));
  } else {
    do {
      parts.push_back({sequence::head(value), kAbsent});
      value = sequence::tail(value);
    } while (!value.is(kEmptyK) && parts.size() <= kMostLines);
  }
  return parts;
}

}  // namespace

std::size_t JsonTable::indexOf(const std::string& item) {
  const auto [entry, isNew] = indexes_.try_emplace(item, items_.size());
  if (isNew) items_.push_back(item);
  return entry->second;
}

std::string JsonTable::json() const { return jsonArray(items_); }

void Recorder::noteOutput(std::string_view text) {
  if (output_.size() < kMostOutputBytes) output_ += text;
}

void Recorder::addFrame(const Machine& machine, std::optional<ThreadId> thread,
                        std::optional<RuleId> step) {
  const CellLayout& layout = definition_.layout();
  noteCells(kNoIndex, 0, machine.slots().first(layout[kRootCell].fieldCount));
  if (layout.threads) noteThreads(machine.slots());
  frames_.push_back(fmt::format("[{},{},{},{}]", thread.value_or(kNoIndex),
                                step ? static_cast<std::int64_t>(ruleIndex(*step)) : kNoIndex,
                                jsonString(output_), jsonArray(changes_)));
  output_.clear();
  changes_.clear();
}

void Recorder::noteThreads(std::span<const Term> slots) {
  const CellLayout& layout = definition_.layout();
  const Owned threads = allThreads(layout, slots);
  for (const auto [id, record] : maps::entries(threads)) {
    noteCells(id.smallValue(), layout.threads->firstField,
              {record.node()->children(), record.arity()});
  }
  std::erase_if(shown_, [&](const auto& owner) {
    const bool ended =
        owner.first != kNoIndex && maps::find(threads, Term::small(owner.first)).is(kAbsent);
    if (ended) addChange(owner.first, kNoIndex, "null");
    return ended;
  });
}

void Recorder::noteCells(ThreadId owner, SlotId firstSlot, std::span<const Term> values) {
  const CellLayout& layout = definition_.layout();
  std::vector<Owned>& shown = shown_[owner];
  shown.resize(values.size());
  for (SlotId field = 0; field < values.size(); ++field) {
    const SlotId slot = firstSlot + field;
    const Term value = values[field];
    const std::optional<CellId> cell = layout.slots[slot].cell;
    const bool holdsThreads = layout.threads && slot == layout.threads->others;
    if (value.is(shown[field]) || value.is(kAbsent) || !cell || holdsThreads) continue;
    if (layout[*cell].stream == Stream::None) {
      addChange(owner, *cell, linesOf(*cell, value));
    } else if (isBlob(value)) {
      noteOutput(
          blobBytes(value).substr(isBlob(shown[field]) ? blobBytes(shown[field]).size() : 0));
    }
    if (slot == layout.controlSlot()) notePlace(owner, value);
    shown[field] = Owned(value);
  }
}

/// A thread that is in a bundled library stays at the last line of the user's own that it was at.
void Recorder::notePlace(ThreadId owner, Term computation) {
  const Sources& sources = definition_.sources();
  const Span span = placeOf(definition_, computation);
  if (span.file == kNoFile || sources.files[span.file].embedded) return;
  const auto [place, isNew] = placeIndexes_.try_emplace({span.file, span.begin, span.end});
  if (isNew) {
    const auto [file, isNewFile] = fileIndexes_.try_emplace(span.file);
    const SourceFile& source = sources.files[span.file];
    if (isNewFile)
      file->second = files_.indexOf(jsonArray({jsonString(source.path), jsonString(source.text)}));
    const Position from = sources.position(span.file, span.begin);
    const Position to = sources.position(span.file, span.end);
    place->second = places_.indexOf(
        fmt::format("[{},{},{},{},{}]", file->second, from.line, from.column, to.line, to.column));
  }
  addChange(owner, kNoIndex, std::to_string(place->second));
}

void Recorder::addChange(ThreadId owner, std::int64_t cell, const std::string& value) {
  changes_.push_back(fmt::format("[{},{},{}]", owner, cell, value));
}

std::string Recorder::linesOf(CellId cell, Term value) {
  std::vector<std::string> lines;
  for (const Entry& part : partsToShow(definition_, cell, value)) {
    const bool isCut = lines.size() == kMostLines;
    lines.push_back(
        std::to_string(isCut ? lines_.indexOf(jsonString("...")) : lineOf(part.key, part.value)));
    if (isCut) break;
  }
  return jsonArray(lines);
}

std::size_t Recorder::lineOf(Term key, Term value) {
  const auto [line, isNew] = lineIndexes_.try_emplace({key.bits, value.bits});
  if (isNew) {
    printed_.insert(printed_.end(), {Owned(key), Owned(value)});
    std::string text = printBrief(definition_, key, kLineBytes);
    if (!value.is(kAbsent)) text += " |-> " + printBrief(definition_, value, kLineBytes);
    line->second = lines_.indexOf(jsonString(text));
  }
  return line->second;
}

std::size_t Recorder::ruleIndex(RuleId step) {
  const auto [index, isNew] = ruleIndexes_.try_emplace(step);
  if (!isNew) return index->second;
  const Sources& sources = definition_.sources();
  const RuleInfo& rule = definition_.stepInfo(step);
  const std::string name = rule.kind == RuleKind::Heating   ? "heating"
                           : rule.kind == RuleKind::Cooling ? "cooling"
                                                            : rule.label;
  const std::string text(rule.span.file == kNoFile ? "" : sources.text(rule.span));
  const bool isStrictness = rule.kind == RuleKind::Heating || rule.kind == RuleKind::Cooling;
  return index->second = rules_.indexOf(jsonObject({{"name", name},
                                                    {"place", sources.describe(rule.span)},
                                                    {"text", text},
                                                    {"minor", isStrictness}}));
}

std::string Recorder::takeFrames() {
  shown_.clear();
  return jsonArray(std::exchange(frames_, {}));
}

std::string Recorder::tables() const {
  std::vector<std::string> cells;
  for (const Cell& cell : definition_.layout().cells) cells.push_back(jsonString(cell.name));
  return fmt::format(R"("cells":{},"lines":{},"rules":{},"places":{},"files":{})", jsonArray(cells),
                     lines_.json(), rules_.json(), places_.json(), files_.json());
}

}  // namespace kiln::cli
