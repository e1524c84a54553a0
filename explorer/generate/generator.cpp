#include "explorer/generate/generator.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kWideIntegers = 1'000'000;
/// How seldom an integer comes from outside the pool.
constexpr std::size_t kOneInUnusual = 8;
constexpr std::size_t kResolution = 1 << 30;
/// The largest new subtree in a mutant, unless a production needs more.
constexpr std::size_t kPatchSize = 4;
constexpr int kTries = 12;

}  // namespace

Ast Generator::generate(Hole hole, std::size_t size) {
  checkStack();
  return generate(chooseShape(hole, size), size);
}

Ast Generator::generate(const Shape& shape, std::size_t size) {
  if (shape.production == kNoProduction) return tokenTree(shape.sort, chooseToken(shape.sort));
  return {.sort = shape.sort,
          .production = shape.production,
          .children = fill(shapes_.holesOf(shape.production), std::max<std::size_t>(size, 1) - 1)};
}

std::vector<Ast> Generator::fill(const std::vector<Hole>& holes, std::size_t size) {
  std::vector<std::size_t> shares;
  std::size_t allShares = 0;
  for (const Hole hole : holes) {
    size -= std::min(size, shapes_.of(hole).front().leastSize);
    // Uneven shares leave one child the room for a deep or large production.
    allShares += shares.emplace_back(shapes_.canGrow(hole) ? std::size_t{1} << below(8) : 0);
  }
  std::vector<Ast> trees;
  for (std::size_t index = 0; index < holes.size(); ++index) {
    // Rounding at random favours neither the first child nor the last.
    const std::size_t spare =
        shares[index] == 0 ? 0 : (size * shares[index] + below(allShares)) / allShares;
    size -= spare;
    allShares -= shares[index];
    trees.push_back(generate(holes[index], shapes_.of(holes[index]).front().leastSize + spare));
  }
  return trees;
}

/// The more room there is, the rarer are leaves, which would waste it.
const Shape& Generator::chooseShape(Hole hole, std::size_t size) {
  const std::vector<Shape>& shapes = shapes_.of(hole);
  const auto weigh = [&](const Shape& shape) {
    if (shape.leastSize > std::max(size, shapes.front().leastSize)) return 0.0;
    return shape.leastSize == 0 ? shape.weight / static_cast<double>(1 + size * size)
                                : shape.weight;
  };
  double total = 0;
  for (const Shape& shape : shapes) total += weigh(shape);
  double point = total * static_cast<double>(below(kResolution)) / kResolution;
  for (const Shape& shape : shapes) {
    point -= weigh(shape);
    if (point < 0) return shape;
  }
  return shapes.front();
}

std::string Generator::chooseToken(SortId sort) {
  if (sort == sorts::kInt && wideIntegers_) return std::to_string(below(kWideIntegers));
  if (sort == sorts::kInt && below(kOneInUnusual) == 0) {
    const std::size_t bits = 1 + below(below(4) == 0 ? 63 : 10);
    const bool isSigned = std::ranges::count(shapes_.tokens(sort).plain, "-1") != 0;
    const std::string sign = isSigned && below(4) == 0 ? "-" : "";
    return sign + std::to_string(1 + below(std::size_t{1} << bits));
  }
  const TokenPool& pool = shapes_.tokens(sort);
  if (pool.plain.empty() || (!pool.known.empty() && below(3) == 0)) {
    return pool.known[below(pool.known.size())];
  }
  // The earlier of two, so that one name comes up often enough to be in scope.
  const std::size_t first = below(pool.plain.size());
  return pool.plain[std::min(first, below(pool.plain.size()))];
}

void Generator::mutate(Sample& sample, Sample donor) {
  const std::vector<Site> sites = shapes_.sites(sample);
  const std::vector<Site> offers = shapes_.sites(donor);
  const Site& site = sites[below(sites.size())];
  switch (below(4)) {
    case 0:
      *site.tree = generate(site.hole, below(roomFor(site.hole) + 1));
      break;
    case 1:
      *site.tree = borrow(offers, site.hole);
      break;
    default:
      wrap(site, offers);
  }
}

std::size_t Generator::roomFor(Hole hole) const {
  return std::max(kPatchSize, shapes_.of(hole).back().leastSize);
}

Ast Generator::borrow(const std::vector<Site>& donor, Hole hole) {
  for (int tries = 0; tries < kTries; ++tries) {
    const Ast& tree = *donor[below(donor.size())].tree;
    if (shapes_.fits(tree, hole)) return tree;
  }
  return generate(hole, below(kPatchSize));
}

/// In a list, this inserts an element.
void Generator::wrap(const Site& site, const std::vector<Site>& donor) {
  for (int tries = 0; tries < kTries; ++tries) {
    const Shape& shape = chooseShape(site.hole, roomFor(site.hole));
    if (shape.leastSize == 0) continue;
    const std::vector<Hole>& holes = shapes_.holesOf(shape.production);
    const std::size_t kept = below(holes.size());
    if (!shapes_.fits(*site.tree, holes[kept])) continue;
    Ast wrapper = generate(shape, 1 + below(kPatchSize));
    for (std::size_t index = 0; index < holes.size(); ++index) {
      if (index != kept && below(2) == 0) wrapper.children[index] = borrow(donor, holes[index]);
    }
    wrapper.children[kept] = std::move(*site.tree);
    *site.tree = std::move(wrapper);
    return;
  }
  *site.tree = generate(site.hole, 0);
}

}  // namespace kiln::generate
