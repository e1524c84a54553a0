// The shrinks of a sample form a lazy RapidCheck tree. Each has fewer inner nodes than its parent,
// or as many and shorter keywords, or else a simpler token, so every descent ends.
#include "explorer/generate/shrinker.hpp"

#include <rapidcheck/Seq.h>
#include <rapidcheck/Shrinkable.h>
#include <rapidcheck/seq/Create.h>
#include <rapidcheck/seq/Transform.h>
#include <rapidcheck/shrinkable/Create.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <deque>
#include <memory>

namespace kiln::generate {
namespace {

/// A generator in K takes its choices modulo something small: one of these makes the same choice.
constexpr std::int64_t kSmallIntegers = 40;
constexpr std::size_t kNearestSubtrees = 24;

struct Attempt {
  std::shared_ptr<Sample> sample;
  /// The site that was changed last. Going on from there, and not from the root, saves a factor
  /// of the sample's size.
  std::size_t site = 0;
};

std::vector<std::string> simplerIntegers(const std::string& text) {
  std::int64_t value = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
  if (read.ec != std::errc()) return {"0", "1", text.substr(0, text.size() - 1)};
  std::vector<std::string> simpler;
  const std::int64_t smallest = value < 0 ? 2 : std::min(value, kSmallIntegers);
  for (std::int64_t small = 0; small < smallest; ++small) simpler.push_back(std::to_string(small));
  if (value >= 0 && value <= kSmallIntegers) return simpler;
  for (std::int64_t less = value / 2; less != 0; less /= 2) {
    simpler.push_back(std::to_string(value - less));
  }
  return simpler;
}

std::vector<std::string> simplerTokens(const Shapes& shapes, const Ast& token) {
  if (token.sort == sorts::kInt) return simplerIntegers(token.text);
  const std::vector<std::string>& plain = shapes.tokens(token.sort).plain;
  return {plain.begin(), std::ranges::find(plain, token.text)};
}

/// The nearest subtrees that could take the tree's place.
void addSubtrees(const Shapes& shapes, const Site& site, std::vector<Ast>& found) {
  std::deque<const Ast*> pending = {site.tree};
  for (std::size_t left = kNearestSubtrees; !pending.empty(); pending.pop_front()) {
    for (const Ast& child : pending.front()->children) {
      pending.push_back(&child);
      if (!shapes.fits(child, site.hole)) continue;
      found.push_back(child);
      if (--left == 0) return;
    }
  }
}

/// The tree under another production, with those of its children that fit, in order.
Ast reshaped(const Shapes& shapes, const Ast& tree, const Shape& shape) {
  Ast result = shapes.smallest(shape);
  auto unused = tree.children.begin();
  for (std::size_t index = 0; index < result.children.size(); ++index) {
    const Hole hole = shapes.holesOf(shape.production)[index];
    const auto fitting = std::find_if(unused, tree.children.end(),
                                      [&](const Ast& child) { return shapes.fits(child, hole); });
    if (fitting == tree.children.end()) continue;
    result.children[index] = *fitting;
    unused = fitting + 1;
  }
  return result;
}

std::size_t keywordBytes(const Syntax& syntax, const Ast& tree) {
  if (tree.kind == AstKind::Token) return 0;
  const Production& production = syntax.productions[tree.production];
  if (production.kind == ProductionKind::ListNil) return 0;
  std::size_t bytes = 0;
  for (const ProductionItem& item : production.items) {
    if (item.kind == ItemKind::Terminal) bytes += item.text.size();
  }
  for (const Ast& child : tree.children) bytes += keywordBytes(syntax, child);
  return bytes;
}

/// Short words come before long ones, and before signs.
std::pair<std::size_t, bool> oddness(const std::string& token) {
  return {token.size(), std::isalnum(static_cast<unsigned char>(token.front())) == 0};
}

std::vector<Ast> tokenReplacements(const Shapes& shapes, const Site& site) {
  const Ast& token = *site.tree;
  std::vector<Ast> found;
  for (std::string& text : simplerTokens(shapes, token)) {
    found.push_back(tokenTree(token.sort, std::move(text)));
  }
  for (const Shape& shape : shapes.of(site.hole)) {
    if (shape.production != kNoProduction || shape.sort == token.sort) continue;
    Ast other = shapes.smallest(shape);
    if (oddness(other.text) < oddness(token.text)) found.push_back(std::move(other));
  }
  return found;
}

std::vector<Ast> replacements(const Shapes& shapes, const Site& site) {
  const Ast& tree = *site.tree;
  if (tree.kind == AstKind::Token) return tokenReplacements(shapes, site);
  const auto costOf = [&](const Ast& any) {
    return std::pair(sizeOf(any), keywordBytes(shapes.syntax(), any));
  };
  const auto cost = costOf(tree);
  std::vector<Ast> found;
  const auto offer = [&](Ast other) {
    if (costOf(other) < cost) found.push_back(std::move(other));
  };
  for (const Shape& shape : shapes.of(site.hole)) {
    if (shape.leastSize == 0) offer(shapes.smallest(shape));
  }
  addSubtrees(shapes, site, found);
  for (const Shape& shape : shapes.of(site.hole)) {
    if (shape.leastSize == 0 || shape.leastSize > cost.first) continue;
    offer(shapes.smallest(shape));
    offer(reshaped(shapes, tree, shape));
  }
  return found;
}

/// With `everywhere`, every token like the one at the site changes with it.
Attempt replaced(const Shapes& shapes, const Attempt& from, const Ast& replacement,
                 bool everywhere) {
  const auto sample = std::make_shared<Sample>(*from.sample);
  const std::vector<Site> sites = shapes.sites(*sample);
  const Ast old = std::exchange(*sites[from.site].tree, replacement);
  if (everywhere) {
    for (const Site& site : sites) {
      if (site.tree->sort == old.sort && site.tree->text == old.text) *site.tree = replacement;
    }
  }
  return {sample, from.site};
}

rc::Seq<Attempt> attemptsAt(const Shapes& shapes, const Attempt& from, const Site& site) {
  const auto with = [&](bool everywhere) {
    return rc::seq::map(rc::seq::fromContainer(replacements(shapes, site)),
                        [&shapes, from, everywhere](const Ast& replacement) {
                          return replaced(shapes, from, replacement, everywhere);
                        });
  };
  const bool isName = site.tree->kind == AstKind::Token && site.tree->sort > sorts::kList;
  return isName ? rc::seq::concat(with(true), with(false)) : with(false);
}

rc::Seq<Attempt> attemptsFrom(const Shapes& shapes, const Attempt& from) {
  const std::vector<Site> sites = shapes.sites(*from.sample);
  return rc::seq::mapcat(rc::seq::range(from.site, from.site + sites.size()),
                         [&shapes, from, sites](std::size_t turn) {
                           const std::size_t site = turn % sites.size();
                           return attemptsAt(shapes, {from.sample, site}, sites[site]);
                         });
}

}  // namespace

Sample shrink(const Shapes& shapes, Sample sample,
              const std::function<bool(const Sample&)>& stillFails) {
  rc::Shrinkable<Attempt> best = rc::shrinkable::shrinkRecur(
      Attempt{std::make_shared<Sample>(std::move(sample))},
      [&shapes](const Attempt& from) { return attemptsFrom(shapes, from); });
  rc::Seq<rc::Shrinkable<Attempt>> untried = best.shrinks();
  while (const auto simpler = untried.next()) {
    if (!stillFails(*simpler->value().sample)) continue;
    best = *simpler;
    untried = best.shrinks();
  }
  return *best.value().sample;
}

}  // namespace kiln::generate
