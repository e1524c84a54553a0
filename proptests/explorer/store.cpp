// The compressed store against a standard map, and canonical forms against renaming.
#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "explorer/store/state_store.hpp"
#include "proptests/rewriter/choices.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "tests/configurations/world.hpp"

namespace kiln::proptests {
namespace {

using namespace explorer;

class Terms {
 public:
  Terms() { world.system.signature.close(); }

  Term name(std::uint64_t payload) const { return Term::atom(world.loc, payload); }

  /// Tables are keyed by names only if `namedKeys`.
  Owned any(unsigned depth, bool namedKeys) const {
    switch (below(depth == 0 ? 4 : 7)) {
      case 0:
        return Owned(Term::small(between(-2, 2)));
      case 1:
        return Owned(Term::small(std::int64_t{1} << between(29, 31)));
      case 2:
        return makeString(std::string(below(3), 'x'));
      case 3:
        return Owned(name(below(kNames)));
      case 4: {
        const Owned first = any(depth - 1, namedKeys);
        return makeNode(world.pair, {first, any(depth - 1, namedKeys)});
      }
      default:
        return table(depth, namedKeys);
    }
  }

  Owned table(unsigned depth, bool namedKeys) const {
    Owned map(kEmptyMap);
    for (auto size = below(depth == 2 ? 14 : 3); size > 0; --size) {
      const Term key = namedKeys ? name(below(kNames)) : Term::small(between(0, 20));
      map = maps::insert(std::move(map), key, any(depth - 1, false));
    }
    return map;
  }

  /// The plain twin of `Renaming`.
  Owned renamed(Term term, const std::vector<std::uint64_t>& payloads) const {
    if (term.isAtom() && term.symbol() == world.loc) return Owned(name(payloads[term.payload()]));
    Row parts;
    for (const Term part : partsOf(world.system.signature, term))
      parts.push_back(renamed(part, payloads));
    return withParts(world.system.signature, term, std::vector<Term>(parts.begin(), parts.end()));
  }

  static constexpr std::uint64_t kNames = 12;
  tests::World world;
};

bool equalRows(const Row& left, const Row& right) {
  return std::ranges::equal(left, right, TermEqual());
}

TEST(StateStore, NumbersEqualRowsAlikeAndGivesThemBack) {
  const Terms terms;
  const NameTable names(terms.world.system.signature);
  forAll([&] {
    std::vector<SlotId> varying(between(1, 4));
    std::iota(varying.begin(), varying.end(), 0);
    StateStore store(names, std::vector<Term>(varying.size(), kAbsent), varying);
    StateCodec codec(store);
    std::vector<Row> known;
    for (int count = 0; count < 60; ++count) {
      Row row = known.empty() ? Row(varying.size()) : pick(known);
      if (!oneIn(4)) row[below(row.size())] = terms.any(2, oneIn(2));
      const auto same =
          std::ranges::find_if(known, [&](const Row& other) { return equalRows(row, other); });
      require(codec.insert(row, {}) == same - known.begin());
      if (same == known.end()) known.push_back(row);
    }
    for (StateId state = 0; state < known.size(); ++state) {
      Row row;
      codec.load(state, row);
      require(equalRows(row, known[state]));
    }
  });
}

TEST(CanonicalForm, IsTheSameAfterRenamingReorderingAndAddingGarbage) {
  const Terms terms;
  const CellLayout& layout = terms.world.layout;
  const NameTable names(terms.world.system.signature);
  const SlotId heap = layout.heapSlots()[0];
  const SlotId others = layout.threads->others;
  forAll(
      [&] {
        std::vector<std::uint64_t> payloads;
        for (std::uint64_t name = 0; name < Terms::kNames; ++name) {
          payloads.insert(payloads.begin() + between(0, static_cast<std::int64_t>(name)), 7 * name);
        }
        Row row(layout.slots.size());
        row[heap] = terms.table(2, true);
        row[others] = Owned(kEmptyMap);
        Row twin = row;
        twin[heap] = maps::insert(terms.renamed(row[heap], payloads), terms.name(1), terms.name(7));
        for (std::int64_t thread = between(1, 3); thread > 0; --thread) {
          // The number in each keeps threads from tying, which would leave their order open.
          const Owned content =
              makeNode(terms.world.pair, {Term::small(thread), terms.any(2, false)});
          const Owned term = makeNode(layout[layout.threads->cell].symbol, {content});
          row[others] = maps::insert(row[others], Term::small(thread), term);
          twin[others] =
              maps::insert(twin[others], Term::small(9 - thread), terms.renamed(term, payloads));
        }
        Canonicaliser canonicaliser(layout, names, {});
        canonicaliser.apply(row);
        canonicaliser.apply(twin);
        require(equalRows(row, twin));
      },
      5);
}

}  // namespace
}  // namespace kiln::proptests
