#include "rewriter/match/graph.hpp"

#include <algorithm>
#include <bit>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

/// A clause, and a bit for each of its tests that is yet to be made.
struct Row {
  std::uint32_t clause;
  std::uint64_t pending;

  auto operator<=>(const Row&) const = default;
};
using Rows = std::vector<Row>;

constexpr std::uint64_t bit(std::size_t index) { return std::uint64_t{1} << index; }

class GraphBuilder {
 public:
  GraphBuilder(Unit& unit, std::span<const Clause* const> clauses, GraphOptions options)
      : unit_(unit), clauses_(clauses), options_(options) {}

  Graph build() && {
    Rows rows;
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) {
      const std::size_t tests = clauses_[index]->tests.size();
      if (clauses_[index]->possible)
        rows.push_back({index, tests == 0 ? 0 : 2 * bit(tests - 1) - 1});
    }
    if (options_.known != OccurrenceId::None)
      rows = givenHeads(rows, options_.known, options_.heads);
    graph_.decisions.emplace_back();
    graph_.root = withinBudget(rows, kFailure);
    return std::move(graph_);
  }

 private:
  DecisionId withinBudget(const Rows& rows, DecisionId fallback) {
    const std::size_t start = graph_.decisions.size();
    limit_ =
        start + (rows.size() > 1 ? rows.size() * unit_.options.graphNodesPerRule : kMaxTests + 1);
    fallback_ = fallback;
    solved_.clear();
    const DecisionId root = decide(rows);
    if (graph_.decisions.size() <= limit_) return root;
    graph_.decisions.resize(start);
    const auto middle = rows.begin() + std::ssize(rows) / 2;
    return withinBudget(Rows(rows.begin(), middle),
                        withinBudget(Rows(middle, rows.end()), fallback));
  }

  DecisionId decide(Rows rows) {
    checkStack();
    if (!options_.everyMatch) {
      const auto certain = std::ranges::find_if(rows, [&](Row row) { return isCertain(row); });
      if (certain != rows.end()) rows.erase(certain + 1, rows.end());
    }
    if (rows.empty() || graph_.decisions.size() > limit_) return fallback_;
    if (const auto found = solved_.find(rows); found != solved_.end()) return found->second;
    DecisionId decision = kFailure;
    if (rows[0].pending == 0) {
      const bool isLast = !options_.everyMatch && isCertain(rows[0]);
      decision = add({.kind = Decision::Kind::Try,
                      .clause = clauses_[rows[0].clause],
                      .otherwise = isLast ? kFailure : decide(Rows(rows.begin() + 1, rows.end()))});
    } else {
      const Test& test = chooseTest(rows);
      decision = test.word ? decideByWord(rows, test.subject) : decideByHead(rows, test);
    }
    return solved_[std::move(rows)] = decision;
  }

  bool isCertain(Row row) const { return row.pending == 0 && clauses_[row.clause]->goals.empty(); }

  /// Of the first row's tests that can be made now, the one that the most rows in turn need.
  const Test& chooseTest(const Rows& rows) const {
    const std::vector<Test>& tests = clauses_[rows[0].clause]->tests;
    const Test* best = nullptr;
    std::ptrdiff_t bestScore = 0;
    for (std::uint64_t left = rows[0].pending; left != 0; left &= left - 1) {
      const Test& test = tests[std::countr_zero(left)];
      if (best != nullptr && !isReady(rows[0], test)) continue;
      const auto lacks = [&](Row row) { return testOf(row, test.subject) == nullptr; };
      const std::ptrdiff_t score = std::ranges::find_if(rows, lacks) - rows.begin();
      if (score > bestScore) std::tie(best, bestScore) = std::pair(&test, score);
      if (bestScore == std::ssize(rows)) break;
    }
    return *best;
  }

  bool isReady(Row row, const Test& test) const {
    for (std::uint64_t left = row.pending; left != 0; left &= left - 1) {
      const Test& other = clauses_[row.clause]->tests[std::countr_zero(left)];
      if (unit_.occurrences.dependsOn(test.subject, other.subject)) return false;
    }
    return true;
  }

  const Test* testOf(Row row, OccurrenceId subject) const {
    for (std::uint64_t left = row.pending; left != 0; left &= left - 1) {
      const Test& test = clauses_[row.clause]->tests[std::countr_zero(left)];
      if (test.subject == subject) return &test;
    }
    return nullptr;
  }

  /// The rows that remain when `verdict` says of each test on the subject whether it passed, or
  /// gives nothing where that is still open.
  template <typename Verdict>
  Rows remaining(const Rows& rows, OccurrenceId subject, Verdict verdict) const {
    Rows kept;
    for (Row row : rows) {
      const Test* test = testOf(row, subject);
      const std::optional<bool> passed = test == nullptr ? std::nullopt : verdict(*test);
      if (passed == false) continue;
      if (passed) row.pending -= bit(test - clauses_[row.clause]->tests.data());
      kept.push_back(row);
    }
    return kept;
  }

  Rows givenHeads(const Rows& rows, OccurrenceId subject, SetId heads) const {
    return remaining(rows, subject, [&](const Test& test) -> std::optional<bool> {
      if (!unit_.sets.overlap(test.heads, heads)) return false;
      return test.word ? std::nullopt : std::optional(true);
    });
  }

  DecisionId decideByHead(const Rows& rows, const Test& first) {
    std::vector<SetId> wanted;
    for (const Row row : rows) {
      const Test* test = testOf(row, first.subject);
      if (test != nullptr && std::ranges::find(wanted, test->heads) == wanted.end()) {
        wanted.push_back(test->heads);
      }
    }
    Decision decision{.kind = Decision::Kind::ByHead, .subject = first.subject};
    for (const SetId heads : unit_.sets.partition(first.possible, wanted)) {
      const DecisionId target = decide(givenHeads(rows, first.subject, heads));
      const auto twin = std::ranges::find(decision.edges, target, &Decision::Edge::target);
      if (twin == decision.edges.end()) {
        decision.edges.push_back({.heads = heads, .target = target});
      } else {
        twin->heads = unit_.sets.unite(twin->heads, heads);
      }
    }
    return decision.edges.size() == 1 ? decision.edges[0].target : add(std::move(decision));
  }

  DecisionId decideByWord(const Rows& rows, OccurrenceId subject) {
    std::set<std::uint64_t> words;
    for (const Row row : rows) {
      const Test* test = testOf(row, subject);
      if (test != nullptr && test->word) words.insert(*test->word);
    }
    Decision decision{.kind = Decision::Kind::ByWord, .subject = subject};
    for (const std::uint64_t word : words) {
      const auto verdict = [&](const Test& test) {
        return std::optional(test.word ? test.word == word
                                       : unit_.sets.contains(test.heads, Term{word}.symbol()));
      };
      decision.edges.push_back({.word = word, .target = decide(remaining(rows, subject, verdict))});
    }
    decision.otherwise = decide(remaining(rows, subject, [](const Test& test) {
      return test.word ? std::optional(false) : std::nullopt;
    }));
    return add(std::move(decision));
  }

  DecisionId add(Decision decision) {
    graph_.decisions.push_back(std::move(decision));
    return graph_.decisions.size() - 1;
  }

  Unit& unit_;
  std::span<const Clause* const> clauses_;
  GraphOptions options_;
  Graph graph_;
  std::map<Rows, DecisionId> solved_;
  DecisionId fallback_ = kFailure;
  std::size_t limit_ = 0;
};

}  // namespace

Graph buildGraph(Unit& unit, std::span<const Clause* const> clauses, GraphOptions options) {
  return GraphBuilder(unit, clauses, options).build();
}

}  // namespace kiln
