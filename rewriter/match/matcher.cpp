#include "rewriter/match/matcher.hpp"

#include <algorithm>
#include <ranges>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

class GoalEmitter {
 public:
  GoalEmitter(Unit& unit, Assembler& out, const Clause& clause, Label failure)
      : out_(out), evaluator_(unit, out, clause), matched_{clause, evaluator_, {}, failure} {}

  void emit(const std::function<void(Matched&)>& onMatch) {
    for (const Goal& goal : matched_.clause.goals) {
      for (const Expression& operand : goal.operands) evaluator_.preload(operand);
      switch (goal.kind) {
        case Goal::Kind::Check:
          evaluator_.test(goal.operands[0], matched_.retry);
          break;
        case Goal::Kind::Let:
          let(goal);
          break;
        case Goal::Kind::Scan:
          scan(goal);
          break;
        case Goal::Kind::Range:
          range(goal);
          break;
      }
    }
    onMatch(matched_);
    for (const auto& undo : undos_) undo();
  }

 private:
  /// From now on a failure runs `undo` and then goes to `next`.
  void onRetry(Label next, std::function<void()> undo) {
    matched_.retry = out_.label();
    undos_.emplace_back([this, start = matched_.retry, next, undo = std::move(undo)] {
      out_.mark(start);
      undo();
      out_.jump(next);
    });
  }

  void let(const Goal& goal) {
    const Register value = evaluator_.value(goal.operands[0]);
    const Register local = out_.define(goal.local);
    out_.move(local, value);
    matched_.owned.push_back(goal.local);
    if (!evaluator_.needsCounting(goal.operands[0])) return;
    onRetry(matched_.retry, [this, local] { out_.act(Routine::releaseTerm, {local}); });
  }

  void scan(const Goal& goal) {
    const Expression& table = goal.operands[0];
    Instruction next{
        .op = Op::Scan, .id = goal.filter, .target = matched_.retry, .word = goal.shape.bits};
    next.operands = {table.kind == Expression::Kind::Word ? out_.word({table.value})
                                                          : out_.load(table.occurrence()),
                     out_.define(goal.local),
                     out_.define(goal.value),
                     out_.word(kAbsent),
                     out_.temporary(),
                     out_.temporary()};
    matched_.retry = out_.label();
    out_.mark(matched_.retry);
    out_.add(std::move(next));
  }

  void range(const Goal& goal) {
    const Register first = evaluator_.value(goal.operands[0]);
    const Register last = evaluator_.value(goal.operands[1]);
    const Register local = out_.define(goal.local);
    const Label again = out_.label();
    out_.move(local, first);
    out_.mark(again);
    out_.jumpUnless(Routine::lessOrEqual, {local, last}, matched_.retry);
    onRetry(again, [this, local] {
      out_.move(local, out_.routine(Routine::add, {local, out_.word(Term::small(1))}));
    });
  }

  Assembler& out_;
  Evaluator evaluator_;
  Matched matched_;
  std::vector<std::function<void()>> undos_;
};

class GraphEmitter {
 public:
  GraphEmitter(Unit& unit, Assembler& out, const Graph& graph, const MatchHandlers& handlers)
      : unit_(unit),
        out_(out),
        graph_(graph),
        handlers_(handlers),
        places_(graph.decisions.size()) {}

  void emit() {
    visit(graph_.root);
    out_.jump(edgeTo(graph_.root));
    // In this order every way into a decision is known before its own code is.
    for (const DecisionId id : std::views::reverse(finished_)) {
      if (id != kFailure) emitDecision(id);
    }
    if (places_[kFailure].loaded) emitDecision(kFailure);
  }

 private:
  struct Place {
    std::optional<Label> label;
    /// What is loaded on every way here.
    std::optional<Assembler::Loaded> loaded;
  };

  void visit(DecisionId id) {
    checkStack();
    if (places_[id].label) return;
    places_[id].label = out_.label();
    const Decision& decision = graph_.decisions[id];
    visit(decision.otherwise);
    for (const Decision::Edge& edge : decision.edges) visit(edge.target);
    finished_.push_back(id);
  }

  Label edgeTo(DecisionId id) {
    Place& place = places_[id];
    if (place.loaded) {
      std::erase_if(*place.loaded, [&](OccurrenceId one) { return !out_.loaded.contains(one); });
    } else {
      place.loaded = out_.loaded;
    }
    return *place.label;
  }

  void emitDecision(DecisionId id) {
    const Decision& decision = graph_.decisions[id];
    out_.mark(*places_[id].label);
    out_.loaded = std::move(*places_[id].loaded);
    out_.forgetTemporaries();
    switch (decision.kind) {
      case Decision::Kind::Fail:
        return handlers_.onFailure();
      case Decision::Kind::Try:
        if (handlers_.onTry) handlers_.onTry(*decision.clause);
        return GoalEmitter(unit_, out_, *decision.clause, edgeTo(decision.otherwise))
            .emit(handlers_.onMatch);
      case Decision::Kind::ByHead:
        return byHead(decision);
      case Decision::Kind::ByWord:
        return byWord(decision);
    }
  }

  void byHead(const Decision& decision) {
    const Register subject = out_.load(decision.subject);
    std::vector<std::pair<SetId, Label>> cases;
    for (const Decision::Edge& edge : decision.edges) {
      cases.emplace_back(edge.heads, edgeTo(edge.target));
    }
    out_.branchByHead(subject, std::move(cases));
  }

  void byWord(const Decision& decision) {
    const Register subject = out_.load(decision.subject);
    std::vector<std::pair<std::uint64_t, Label>> cases;
    for (const Decision::Edge& edge : decision.edges) {
      cases.emplace_back(edge.word, edgeTo(edge.target));
    }
    out_.branchByWord(subject, cases, edgeTo(decision.otherwise));
  }

  Unit& unit_;
  Assembler& out_;
  const Graph& graph_;
  const MatchHandlers& handlers_;
  std::vector<Place> places_;
  std::vector<DecisionId> finished_;
};

}  // namespace

void emitMatcher(Unit& unit, Assembler& out, const Graph& graph, const MatchHandlers& handlers) {
  GraphEmitter(unit, out, graph, handlers).emit();
}

}  // namespace kiln
