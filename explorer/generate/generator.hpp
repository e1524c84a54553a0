// Random trees of a grammar, and random changes to them.
#pragma once

#include <rapidcheck/Random.h>

#include "explorer/generate/shapes.hpp"

namespace kiln::generate {

class Generator {
 public:
  /// With `wideIntegers`, integers are spread out, as a generator in K wants its choices to be.
  Generator(const Shapes& shapes, std::uint64_t seed, bool wideIntegers = false)
      : shapes_(shapes), random_(seed), wideIntegers_(wideIntegers) {}

  /// A number in [0, bound).
  std::size_t below(std::size_t bound) { return random_.next() % bound; }

  /// Of about this size, and no larger unless every sample is.
  Sample generate(std::size_t size) { return fill(shapes_.roots(), size); }
  /// Replaces or wraps a subtree, with a new one or with one of the donor's.
  void mutate(Sample& sample, Sample donor);

 private:
  Ast generate(Hole hole, std::size_t size);
  Ast generate(const Shape& shape, std::size_t size);
  std::vector<Ast> fill(const std::vector<Hole>& holes, std::size_t size);
  const Shape& chooseShape(Hole hole, std::size_t size);
  std::string chooseToken(SortId sort);
  std::size_t roomFor(Hole hole) const;
  /// A subtree of the donor that fits, or else a new small tree.
  Ast borrow(const std::vector<Site>& donor, Hole hole);
  void wrap(const Site& site, const std::vector<Site>& donor);

  const Shapes& shapes_;
  rc::Random random_;
  bool wideIntegers_;
};

}  // namespace kiln::generate
