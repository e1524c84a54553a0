#include "explorer/ltl/emptiness.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <stdexcept>

namespace kiln::explorer {
namespace {

/// A state of the system, then one of the automaton.
using Pair = std::uint64_t;

constexpr Pair pairOf(StateId state, Automaton::State obligations) {
  return Pair{state} << 32 | obligations;
}
constexpr Pair kStart = pairOf(0, Automaton::kInitial);
/// Where every run goes once the automaton is done. It loops with every mark.
constexpr Pair kSink = pairOf(kNoState, Automaton::kDone);

struct Marks {
  Automaton::Marks eventualities = 0;
  std::uint64_t threads = 0;

  Marks operator|(Marks other) const {
    return {eventualities | other.eventualities, threads | other.threads};
  }
  bool operator==(const Marks&) const = default;
};
constexpr Marks kAllMarks{~Automaton::Marks{0}, ~std::uint64_t{0}};

struct Arc {
  Pair target;
  Marks marks;
  /// Null where the system stands still.
  const Transition* transition;
};

class Checker {
 public:
  Checker(const KripkeStructure& system, Automaton& automaton,
          const std::function<void()>& onProgress)
      : system_(system), automaton_(automaton), onProgress_(onProgress) {}

  Emptiness run() {
    enter({kStart, {}, nullptr});
    while (!frames_.empty()) {
      if (arcs_.size() == frames_.back().firstArc) {
        leave();
        continue;
      }
      const Arc arc = arcs_.back();
      arcs_.pop_back();
      const auto found = order_.find(arc.target);
      if (found == order_.end()) {
        enter(arc);
      } else if (found->second != kDead && closeCycle(found->second, arc.marks)) {
        return {lasso()};
      }
    }
    return {.certain = certain_};
  }

 private:
  static constexpr std::size_t kDead = ~std::size_t{0};
  static constexpr std::size_t kProgressInterval = 1 << 14;

  struct Frame {
    std::size_t order;
    std::size_t firstArc;
  };
  /// The first pair of a part that is known to be strongly connected.
  struct Root {
    std::size_t order;
    Marks entering;
    Marks within;
  };

  void addArcs(Pair pair, std::vector<Arc>& arcs) {
    if (pair == kSink) return arcs.push_back({kSink, kAllMarks, nullptr});
    const auto state = static_cast<StateId>(pair >> 32);
    if (!system_.knows(state)) {
      certain_ = false;
      return;
    }
    if (++visits_ % kProgressInterval == 0 && onProgress_) onProgress_();
    const std::span<const Transition> transitions = system_.transitions(state);
    for (const auto& [target, marks] :
         automaton_.edges(static_cast<Automaton::State>(pair), system_.valuation(state))) {
      if (target == Automaton::kDone) {
        arcs.push_back({kSink, kAllMarks, nullptr});
      } else if (transitions.empty()) {
        arcs.push_back({pairOf(state, target), {marks, kAllMarks.threads}, nullptr});
      } else {
        for (const Transition& next : transitions) {
          arcs.push_back({pairOf(next.target, target), {marks, next.served}, &next});
        }
      }
    }
  }

  // A live pair's order is its place on the stack of live pairs.
  void enter(const Arc& arc) {
    order_.emplace(arc.target, live_.size());
    roots_.push_back({live_.size(), arc.marks, {}});
    frames_.push_back({live_.size(), arcs_.size()});
    live_.push_back(arc.target);
    addArcs(arc.target, arcs_);
  }

  void leave() {
    const std::size_t order = frames_.back().order;
    frames_.pop_back();
    if (roots_.back().order != order) return;
    roots_.pop_back();
    for (; live_.size() > order; live_.pop_back()) order_[live_.back()] = kDead;
  }

  bool closeCycle(std::size_t order, Marks marks) {
    for (; roots_.back().order > order; roots_.pop_back()) {
      marks = marks | roots_.back().entering | roots_.back().within;
    }
    roots_.back().within = roots_.back().within | marks;
    return roots_.back().within == kAllMarks;
  }

  bool isInLastPart(Pair pair) const {
    const auto found = order_.find(pair);
    return found != order_.end() && found->second != kDead && found->second >= roots_.back().order;
  }

  /// The shortest way to the accepting part, then round it by the nearest arc with a missing mark.
  Lasso lasso() {
    Lasso result;
    Pair at = kStart;
    if (!isInLastPart(at)) {
      walk(at, false, result.prefix, [&](const Arc& arc) { return isInLastPart(arc.target); });
    }
    const Pair head = at;
    for (Marks seen; seen != kAllMarks;) {
      const auto adds = [seen](const Arc& arc) { return (seen | arc.marks) != seen; };
      seen = seen | walk(at, true, result.cycle, adds);
    }
    if (at != head)
      walk(at, true, result.cycle, [&](const Arc& arc) { return arc.target == head; });
    return result;
  }

  /// Breadth first, up to and over an arc that is wanted. Returns the marks on the way.
  Marks walk(Pair& at, bool withinPart, std::vector<Transition>& path,
             const std::function<bool(const Arc&)>& wanted) {
    boost::unordered_flat_map<Pair, std::pair<Pair, Arc>> reachedBy{{at, {}}};
    std::vector<Arc> arcs;
    for (std::deque<Pair> queue{at}; !queue.empty(); queue.pop_front()) {
      arcs.clear();
      addArcs(queue.front(), arcs);
      for (const Arc& arc : arcs) {
        if (withinPart && !isInLastPart(arc.target)) continue;
        if (wanted(arc)) {
          std::vector<Arc> backwards{arc};
          for (Pair pair = queue.front(); pair != at; pair = reachedBy[pair].first) {
            backwards.push_back(reachedBy[pair].second);
          }
          at = arc.target;
          return append(backwards, path);
        }
        if (reachedBy.try_emplace(arc.target, queue.front(), arc).second) {
          queue.push_back(arc.target);
        }
      }
    }
    throw std::logic_error("a strongly connected part has no way round");
  }

  static Marks append(const std::vector<Arc>& backwards, std::vector<Transition>& path) {
    Marks marks;
    for (auto arc = backwards.rbegin(); arc != backwards.rend(); ++arc) {
      marks = marks | arc->marks;
      if (arc->transition != nullptr) path.push_back(*arc->transition);
    }
    return marks;
  }

  const KripkeStructure& system_;
  Automaton& automaton_;
  const std::function<void()>& onProgress_;
  boost::unordered_flat_map<Pair, std::size_t> order_;
  std::vector<Pair> live_;
  std::vector<Root> roots_;
  std::vector<Frame> frames_;
  std::vector<Arc> arcs_;
  std::size_t visits_ = 0;
  bool certain_ = true;
};

}  // namespace

Emptiness findAcceptedRun(const KripkeStructure& system, Automaton& automaton,
                          const std::function<void()>& onProgress) {
  return Checker(system, automaton, onProgress).run();
}

}  // namespace kiln::explorer
