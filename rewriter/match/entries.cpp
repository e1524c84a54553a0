#include "rewriter/match/entries.hpp"

#include <algorithm>

#include "rewriter/machine/context.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

/// A specialised entry is a second copy of its rules, so few of them may be rules for any item.
constexpr std::size_t kMaxOwnHeads = 4;
constexpr std::size_t kMaxBorrowedRules = 4;

}  // namespace

Entries::Entries(Unit& unit) : unit_(unit), sets_(unit.sets) {
  const std::optional<SlotId> slot = unit.system.controlSlot;
  unit.code.hasControl = slot && unit.options.optimise && !unit.functions.anyReads(*slot);
  StepEntry general;
  if (unit.code.hasControl) {
    general.heads = sets_.subtract(sets_.any(), sets_.of(symbols::kSequence));
    general.control = {parameter(general, general.heads),
                       parameter(general, sets_.ofSort(sorts::kK))};
  }
  for (RuleId id = 0; id < unit.system.steps.size(); ++id) {
    general_.push_back(Lowering(unit, unit.system.steps[id], id).step(general.control));
  }
  general.clauses = ordered_ = inOrderOfTrial(general_);
  if (unit.code.hasControl) {
    addClasses(general);
  } else {
    unit.code.entries = {add(general)->id};
  }
}

void Entries::addClasses(const StepEntry& general) {
  std::set<SetId> tops = {sets_.of(symbols::kEmptyK)};
  for (const Clause& clause : general_) tops.insert(topOf(clause));
  std::vector<ProcedureId>& table = unit_.code.entries;
  table.assign(unit_.signature.symbols().size(), unit_.code.procedures.size());
  for (const SetId heads : sets_.partition(general.heads, std::vector(tops.begin(), tops.end()))) {
    const std::vector<SymbolId> members = sets_.members(heads);
    const StepEntry* entry = add({.subject = members[0],
                                  .control = general.control,
                                  .parameters = general.parameters,
                                  .items = members[0] == symbols::kEmptyK ? 0U : 1U,
                                  .heads = heads,
                                  .clauses = clausesFor(heads)});
    for (const SymbolId head : members) table[head] = entry->id;
  }
  classes_ = all_.size();
}

Expression Entries::parameter(StepEntry& entry, SetId heads) {
  const OccurrenceId id = unit_.occurrences.argument(entry.parameters++);
  return {Kind::Occurrence, static_cast<std::uint64_t>(id), heads};
}

Expression Entries::opened(StepEntry& entry, SymbolId constructor) {
  const std::vector<SortId>& sorts = unit_.signature[constructor].arguments;
  if (sorts.empty()) return unit_.word(Term::atom(constructor));
  Expression item{Kind::Build, constructor, sets_.of(constructor), {}, true};
  for (const SortId sort : sorts) item.operands.push_back(parameter(entry, sets_.ofSort(sort)));
  return item;
}

const StepEntry* Entries::add(StepEntry entry) {
  entry.id = unit_.code.procedures.size();
  unit_.code.procedures.emplace_back();
  return &all_.emplace_back(std::move(entry));
}

const StepEntry* Entries::addSpecialised(StepEntry entry) {
  for (const Clause*& clause : entry.clauses) {
    const RuleId id = clause->rule;
    clause =
        &specialised_.emplace_back(Lowering(unit_, unit_.system.steps[id], id).step(entry.control));
  }
  return add(std::move(entry));
}

SetId Entries::topOf(const Clause& clause) {
  return clause.known.at(unit_.occurrences.argument(0));
}

std::vector<const Clause*> Entries::clausesFor(SetId heads) {
  std::vector<const Clause*> found;
  for (const Clause* clause : ordered_) {
    if (clause->possible && sets_.overlap(topOf(*clause), heads)) found.push_back(clause);
  }
  return found;
}

const StepEntry* Entries::boxed(SetId heads) const {
  const auto end = all_.begin() + static_cast<std::ptrdiff_t>(classes_);
  const auto found = std::find_if(all_.begin(), end, [&](const StepEntry& entry) {
    return sets_.isSubset(heads, entry.heads);
  });
  return found == end ? nullptr : &*found;
}

const StepEntry* Entries::unboxed(SymbolId top) {
  const auto [known, isNew] = unboxed_.try_emplace(top, nullptr);
  if (!isNew) return known->second;
  StepEntry entry{.subject = top, .items = 1, .heads = sets_.of(top)};
  entry.clauses = clausesFor(entry.heads);
  entry.control = {opened(entry, top), parameter(entry, sets_.ofSort(sorts::kK))};
  const std::size_t own = std::ranges::count_if(entry.clauses, [&](const Clause* clause) {
    return sets_.size(topOf(*clause)) <= kMaxOwnHeads;
  });
  const bool isSmall = own > 0 && entry.clauses.size() - own <= kMaxBorrowedRules &&
                       entry.parameters <= kRegisterArguments;
  return known->second = isSmall ? addSpecialised(std::move(entry)) : nullptr;
}

const StepEntry* Entries::continuation(SymbolId second) {
  const auto [known, isNew] = continuations_.try_emplace(second, nullptr);
  if (!isNew || unit_.signature[second].kind != SymbolKind::Constructor) return known->second;
  StepEntry entry{.subject = second, .items = 2};
  const auto names = [&](const Clause* clause) { return sets_.contains(clause->second, second); };
  for (const Clause* clause : ordered_) {
    if (names(clause)) entry.heads = sets_.unite(entry.heads, topOf(*clause));
  }
  entry.heads = sets_.intersect(entry.heads, sets_.ofSort(sorts::kKItem));
  entry.clauses = clausesFor(entry.heads);
  std::erase_if(entry.clauses, [&](const Clause* clause) {
    return clause->second != SetId::Empty && !names(clause);
  });
  Expression top = parameter(entry, entry.heads);
  Expression below = opened(entry, second);
  entry.control = {std::move(top),
                   unit_.sequence(std::move(below), parameter(entry, sets_.ofSort(sorts::kK)))};
  const std::size_t own = std::ranges::count_if(entry.clauses, names);
  const bool isSmall = own > 0 && entry.clauses.size() - own <= kMaxBorrowedRules &&
                       entry.parameters <= kRegisterArguments;
  return known->second = isSmall ? addSpecialised(std::move(entry)) : nullptr;
}

}  // namespace kiln
