#include "explorer/trace/witness.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "explorer/search/expander.hpp"
#include "explorer/trace/effects.hpp"
#include "explorer/trace/player.hpp"
#include "rewriter/collections/sequence.hpp"

namespace kiln::explorer {
namespace {

/// An event, before it is known whether its reads matter.
struct Draft {
  Event event;
  bool inCycle = false;
  Touches reads;
  Row slots;  ///< Before the step, if it has reads.
};

/// The threads that have touched an entry.
struct Users {
  std::set<ThreadId> all;
  std::set<ThreadId> writers;
};

bool anyBut(ThreadId thread, const std::set<ThreadId>& threads) {
  return threads.size() > threads.count(thread);
}

class Narrator {
 public:
  Narrator(const Model& model, std::span<const std::string> atomNames)
      : model_(model),
        layout_(model.layout()),
        atomNames_(atomNames),
        hosted_(model),
        machine_(hosted_.machine),
        player_(layout_, machine_),
        ownership_(model) {}

  Witness tell(Schedule schedule, const OutcomeJudge& judge) {
    model_.start(machine_);
    witness_.valuations.push_back(model_.valuation(machine_));
    play(schedule.prefix);
    witness_.loop = witness_.valuations.size() - 1;
    inCycle_ = true;
    play(schedule.cycle);
    closeLoop();
    witness_.schedule = std::move(schedule);
    publishDrafts();
    judgeEnd(judge);
    return std::move(witness_);
  }

 private:
  void play(const std::vector<Move>& moves) {
    for (const Move& move : moves) {
      for (std::uint64_t taken = 0; taken < move.steps; ++taken, ++witness_.steps) step(move);
    }
  }

  void step(const Move& move) {
    Draft draft{{move.thread, witness_.steps}, inCycle_};
    bool watched = false;
    player_.step(move, [&](RuleId rule) {
      draft.event.rule = rule;
      draft.event.place = placeOf(move.thread);
      watched = prepare(rule, move);
    });
    if (watched) describe(draft);
    noteValuation(draft.event);
    if (!draft.event.effects.empty() || !draft.reads.empty()) drafts_.push_back(std::move(draft));
  }

  /// The last thing at the top of the thread's `<k>` that came from the user's own files.
  Span placeOf(ThreadId thread) {
    Span& place = places_[thread];
    const std::optional<SlotId> control = layout_.controlSlot();
    if (!control) return place;
    const Term computation = machine_.slot(*control);
    // A variable has no origin, and a value has that of its maker; the context that they stand in
    // has the one that is wanted.
    const Term top = sequence::head(computation);
    const bool isValue =
        layout_.resultSort && model_.definition().signature().hasSort(top, *layout_.resultSort);
    const Term item = top.isNode() && !isValue ? top : sequence::head(sequence::tail(computation));
    if (!item.isNode() || item.node()->origin == 0) return place;
    const Span span = model_.definition().originSpan(item.node()->origin);
    if (span.file != kNoFile && !model_.definition().sources().files[span.file].embedded)
      place = span;
    return place;
  }

  bool isAlone() const {
    return !layout_.threads || machine_.slot(layout_.threads->others).is(kEmptyMap);
  }

  bool isOutwardCell(SlotId slot) const {
    const std::optional<CellId> cell = layout_.slots[slot].cell;
    return cell && (layout_[*cell].stream != Stream::None || layout_[*cell].exit);
  }

  /// Finds what the step will touch that is worth telling. Returns whether it needs describing.
  bool prepare(RuleId rule, const Move& move) {
    const StepPlan& plan = model_.plan()[rule];
    touches_.clear();
    const bool written = model_.definition().stepInfo(rule).kind == RuleKind::Written;
    const bool chooses =
        written && move.choice && (!plan.oneWay || player_.options(move.thread).size() > 1);
    if (plan.belongsToThread && plan.shares && (!isAlone() || !users_.empty())) {
      probe(model_, machine_, touches_);
      std::erase_if(touches_, [&](const Touch& touch) {
        return touch.step != rule || touch.slot == layout_.threads->others ||
               !mayMatter(touch, move.thread);
      });
    }
    const bool tellsAll = (chooses && touches_.empty()) || plan.hindrance == Hindrance::Global;
    for (const SlotPattern& write : model_.step(rule).writes) {
      const bool told = std::ranges::count(touches_, write.slot, &Touch::slot) != 0;
      const bool ofThreads = layout_.threads && !layout_.threads->isField(write.slot) &&
                             !model_.plan().footprints().isShared(write.slot);
      if (!told && !ofThreads && (tellsAll || isOutwardCell(write.slot))) {
        touches_.push_back({rule, write.slot, true});
      }
    }
    if (touches_.empty() && !plan.spawns && !plan.ends) return false;
    saveRow(machine_, before_);
    return true;
  }

  /// Whether another thread has touched the same, or still may.
  bool mayMatter(const Touch& touch, ThreadId thread) {
    const auto known = users_.find({touch.slot, touch.key});
    if (known != users_.end() && anyBut(thread, known->second.all)) return true;
    if (isAlone()) return false;
    if (!touch.writes || touch.isWhole() || !model_.plan().footprints().isKeyed(touch.slot))
      return true;
    ownership_.compute(machine_.slots());
    return !isOnly(thread, ownership_.reachers(touch.key));
  }

  void describe(Draft& draft) {
    Row after;
    saveRow(machine_, after);
    Event& event = draft.event;
    for (const Touch& touch : touches_) {
      Users& users = users_[{touch.slot, touch.key}];
      users.all.insert(event.thread);
      if (!touch.writes) continue;
      users.writers.insert(event.thread);
      if (after[touch.slot]->is(kAbsent)) continue;
      std::string effect = describeWrite(model_, before_, after, touch);
      if (std::ranges::count(event.effects, effect) == 0)
        event.effects.push_back(std::move(effect));
    }
    for (std::string& effect : describeThreads(model_, event.thread, before_, after)) {
      event.effects.push_back(std::move(effect));
    }
    if (event.effects.empty() && !touches_.empty()) {
      if (!model_.plan().footprints()[event.rule].partners.empty()) return;
      draft.reads = touches_;
      draft.slots = before_;
    }
    if (event.effects.empty() && touches_.empty())
      event.effects.emplace_back("meets another thread");
    before_.clear();
  }

  void noteValuation(Event& event) {
    if (model_.observation().atoms.empty()) return;
    unfocus(layout_, machine_);
    const Valuation before = witness_.valuations.back();
    const Valuation now = model_.valuation(machine_);
    if (now != before || model_.observation().countsSteps) witness_.valuations.push_back(now);
    for (std::size_t atom = 0; atom < atomNames_.size(); ++atom) {
      if (((before ^ now) >> atom & 1) == 0) continue;
      event.effects.push_back(atomNames_[atom] +
                              ((now >> atom & 1) != 0 ? " becomes true" : " becomes false"));
    }
  }

  void closeLoop() {
    std::vector<Valuation>& valuations = witness_.valuations;
    if (valuations.back() != valuations[witness_.loop]) throw ReplayError("a cycle does not close");
    if (valuations.size() > witness_.loop + 1) valuations.pop_back();
  }

  /// A read is told if another thread writes the entry; in a cycle, which may be all reads, always.
  /// A thread that spins is told to do so, but not each time.
  void publishDrafts() {
    constexpr unsigned kMostRepeats = 2;
    std::map<std::tuple<bool, ThreadId, std::uint32_t, std::string>, unsigned> repeats;
    for (Draft& draft : drafts_) {
      if (draft.reads.empty()) repeats.clear();
      for (const Touch& read : draft.reads) {
        const bool contested = anyBut(draft.event.thread, users_[{read.slot, read.key}].writers);
        if (read.writes || !(contested || draft.inCycle)) continue;
        const std::string effect = describeRead(model_, draft.slots, read);
        if (++repeats[{draft.inCycle, draft.event.thread, draft.event.place.begin, effect}] <=
            kMostRepeats) {
          draft.event.effects.push_back(effect);
        }
      }
      if (draft.event.effects.empty()) continue;
      (draft.inCycle ? witness_.cycle : witness_.prefix).push_back(std::move(draft.event));
    }
  }

  void judgeEnd(const OutcomeJudge& judge) {
    unfocus(layout_, machine_);
    saveRow(machine_, witness_.slots);
    try {
      if (player_.isOver()) witness_.outcome = judge.judge(machine_);
      if (model_.observation().races) findRace();
    } catch (const EvaluationError& error) {
      witness_.error = error;
    }
  }

  void findRace() {
    Effort effort;
    Expander expander(model_, effort);
    expander.enter(witness_.slots);
    const std::optional<Race> race = expander.findRace();
    for (std::size_t side = 0; race && side < race->threads.size(); ++side) {
      const ThreadId thread = race->threads[side];
      const Touch& touch = race->touches[side];
      focus(layout_, machine_, thread);
      saveRow(machine_, before_);
      witness_.race.push_back({thread,
                               witness_.steps,
                               touch.step,
                               placeOf(thread),
                               {(touch.writes ? "is about to write " : "is about to read ") +
                                describeEntry(model_, before_, touch)}});
    }
  }

  using Location = std::pair<SlotId, Owned>;
  struct LocationLess {
    bool operator()(const Location& left, const Location& right) const {
      if (left.first != right.first) return left.first < right.first;
      return compare(left.second, right.second) < 0;
    }
  };

  const Model& model_;
  const CellLayout& layout_;
  std::span<const std::string> atomNames_;
  HostedMachine hosted_;
  Machine& machine_;
  Player player_;
  Ownership ownership_;

  bool inCycle_ = false;
  Touches touches_;
  Row before_;
  std::map<ThreadId, Span> places_;
  std::map<Location, Users, LocationLess> users_;
  std::vector<Draft> drafts_;
  Witness witness_;
};

}  // namespace

Witness replay(const Model& model, const OutcomeJudge& judge, Schedule schedule,
               std::span<const std::string> atomNames) {
  return Narrator(model, atomNames).tell(std::move(schedule), judge);
}

}  // namespace kiln::explorer
