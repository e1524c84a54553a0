// A definition's grammar as a generator sees it: what may fill each hole of a tree.
#pragma once

#include <map>

#include "explorer/generate/tokens.hpp"

namespace kiln::generate {

/// A sort or, beyond the sorts, the tail of a list that may be empty only there.
using Hole = std::uint32_t;

/// What is generated, mutated and shrunk as one: a program, or the arguments of a function.
using Sample = std::vector<Ast>;

/// A production or, with none, the tokens of a sort.
struct Shape {
  ProductionId production = kNoProduction;
  SortId sort = 0;
  double weight = 1;
  /// Of its smallest tree.
  std::size_t leastSize = 0;
};

/// A subtree, with the hole that it fills.
struct Site {
  Ast* tree;
  Hole hole;
};

/// The number of nodes that have children.
std::size_t sizeOf(const Ast& tree);
std::size_t sizeOf(const Sample& sample);
Ast tokenTree(SortId sort, std::string text);

/// That of `$PGM`. Where that is K, it is the sort from which most of the author's grammar is
/// reached.
SortId likelyProgramSort(const Definition& definition);

/// A sort that programs can hold has the productions of the syntax module, so no run-time value
/// appears in a program. Any other has those of the main module.
class Shapes {
 public:
  /// `roots` are the sorts of a sample's trees. Throws `SourceError` if one has no finite tree.
  Shapes(Definition& definition, const std::vector<SortId>& roots);

  const std::vector<Hole>& roots() const { return roots_; }
  /// Those that have a weight and a finite tree, the smallest first.
  const std::vector<Shape>& of(Hole hole) const { return shapes_[hole]; }
  const std::vector<Hole>& holesOf(ProductionId production) const { return holes_[production]; }
  const TokenPool& tokens(SortId sort) const { return pools_.at(sort); }

  const Syntax& syntax() const { return syntax_; }

  bool fits(const Ast& tree, Hole hole) const;
  /// Whether a tree in the hole can have children.
  bool canGrow(Hole hole) const { return of(hole).back().leastSize > 0; }
  Ast smallest(const Shape& shape) const;
  /// Parents come before their children.
  std::vector<Site> sites(Sample& sample) const;

  /// Adds the tokens of an example to the pools.
  void learnTokens(const Ast& example);
  /// Adds those that the author's rules mention, and the neighbours of the integers.
  void learnLiterals(Definition& definition);

 private:
  void findHoles();
  void findShapes(Scratch& scratch, Hole hole);
  void measure();
  void addSites(Ast& tree, Hole hole, std::vector<Site>& sites) const;

  const Syntax& syntax_;
  std::vector<bool> inPrograms_;  ///< By module.
  std::vector<Hole> roots_;
  std::vector<std::vector<Hole>> holes_;
  std::vector<std::vector<Shape>> shapes_;
  /// By hole: the sorts that fit it, each with the weight of the way down to it.
  std::vector<std::map<SortId, double>> subsorts_;
  std::map<SortId, TokenPool> pools_;
};

}  // namespace kiln::generate
