#include "proptests/rewriter/random_patterns.hpp"

#include <algorithm>
#include <utility>

#include "proptests/rewriter/choices.hpp"

namespace kiln::proptests {
namespace {

using Names = std::initializer_list<std::string_view>;

Pattern integerLiteral(std::int64_t value) {
  return Pattern::literal(symbols::kInt, std::to_string(value));
}

unsigned shallower(unsigned depth) { return depth == 0 ? 0 : depth - 1; }

/// Elements are declared to be of any sort, but are always Trees.
SortId argumentSort(const Vocabulary& words, SymbolId symbol, std::size_t index) {
  if (symbol == symbols::kSequence) return sorts::kK;
  const SortId declared = words.signature[symbol].arguments[index];
  return declared == sorts::kKItem ? words.tree : declared;
}

}  // namespace

Pattern PatternDrawer::left(SortId sort, unsigned depth) {
  onLeft_ = true;
  if (!oneIn(12)) return draw(sort, depth);
  Pattern whole = newVariable(sort);
  return Pattern::both(std::move(whole), draw(sort, depth));
}

Pattern PatternDrawer::right(SortId sort, unsigned depth) {
  onLeft_ = false;
  return draw(sort, depth);
}

Pattern PatternDrawer::edited(const Pattern& leftSide, SortId sort) {
  if (oneIn(5)) return right(sort, 1);
  if (leftSide.kind == Pattern::Kind::Both) return edited(pick(leftSide.children), sort);
  if (leftSide.kind != Pattern::Kind::Apply) return leftSide;
  Pattern result = leftSide;
  for (std::size_t index = 0; index < result.children.size(); ++index) {
    result.children[index] =
        edited(leftSide.children[index], argumentSort(words_, leftSide.symbol, index));
  }
  return result;
}

Pattern PatternDrawer::large(const Family& family) {
  onLeft_ = false;
  Pattern result = element(family, 1);
  for (std::int64_t number = between(8, 11); number > 0; --number) {
    Pattern item = integerLiteral(number);
    if (family.element != symbols::kAbsent) {
      item = element(family, 0);
      item.children.front() = integerLiteral(number);
    }
    result = Pattern::apply(family.join, {std::move(result), std::move(item)});
  }
  return result;
}

Pattern PatternDrawer::newVariable(SortId sort) {
  return variables_.emplace_back(Pattern::var(variables_.size(), sort));
}

Pattern PatternDrawer::draw(SortId sort, unsigned depth) {
  if (sort == sorts::kBool) return test(depth);
  const bool isElement = words_.signature.isSubsort(sort, words_.tree);
  if (depth == 0 ? !oneIn(3) : oneIn(isElement && depth == 1 ? 2 : 5)) {
    if (auto found = variable(sort)) return *std::move(found);
  }
  if (auto call = functionCall(sort, depth)) return *std::move(call);
  if (sort == sorts::kInt) return integer();
  if (sort == words_.tree) return tree(depth);
  if (sort == words_.leaf) {
    return depth > 0 && oneIn(4) ? application(words_["leafPair"], depth)
                                 : words_.call(pick(Names{"a", "b"}));
  }
  const Family& family = *std::ranges::find(words_.families, sort, &Family::sort);
  return collection(family, between(family.unit == symbols::kAbsent ? 1 : 0, depth == 0 ? 2 : 4),
                    shallower(depth));
}

std::optional<Pattern> PatternDrawer::variable(SortId sort) {
  std::vector<Pattern> fitting;
  std::ranges::copy_if(variables_, std::back_inserter(fitting), [&](const Pattern& known) {
    return onLeft_ && sort != words_.tree ? known.sort == sort
                                          : words_.signature.isSubsort(known.sort, sort) &&
                                                (sort != sorts::kK || known.sort == sort);
  });
  if (!fitting.empty() && (!onLeft_ || oneIn(4))) return pick(fitting);
  if (!onLeft_) return std::nullopt;
  if (sort == words_.tree && oneIn(3)) sort = oneIn(2) ? words_.leaf : sorts::kInt;
  return newVariable(sort);
}

std::optional<Pattern> PatternDrawer::functionCall(SortId sort, unsigned depth) {
  if (variables_.empty() || !oneIn(onLeft_ ? 25 : 4)) return std::nullopt;
  std::string_view name;
  if (sort == sorts::kInt) {
    name = isInPlay(sorts::kList) && oneIn(2)
               ? "LIST.size"
               : pick(Names{"INT.add", "INT.sub", "INT.mul", "depth"});
  } else if (sort == words_.tree) {
    name = isInPlay(sorts::kMap) && oneIn(2) ? "MAP.lookupOrDefault"
                                             : pick(Names{"twice", "depth", "KEQUAL.ite"});
  } else if (sort == sorts::kMap && !onLeft_) {
    name = pick(Names{"MAP.update", "MAP.remove"});
  }
  if (name.empty() || depth == 0) return std::nullopt;
  // A call on the left binds nothing, so its arguments are right sides.
  const bool wasOnLeft = std::exchange(onLeft_, false);
  Pattern call = application(words_[name], wasOnLeft ? 1 : depth);
  onLeft_ = wasOnLeft;
  return call;
}

Pattern PatternDrawer::application(SymbolId symbol, unsigned depth) {
  Pattern result = Pattern::apply(symbol);
  for (std::size_t index = 0; index < words_.signature[symbol].arguments.size(); ++index) {
    const SortId sort = argumentSort(words_, symbol, index);
    result.children.push_back(onLeft_ ? left(sort, shallower(depth))
                                      : draw(sort, shallower(depth)));
  }
  return result;
}

Pattern PatternDrawer::tree(unsigned depth) {
  if (depth == 0 || oneIn(4)) {
    if (oneIn(3)) return integer();
    if (oneIn(8)) return Pattern::literal(oneIn(2) ? words_["#Word"] : symbols::kString, "w");
    return words_.call(pick(Names{"a", "b", "c"}));
  }
  if (oneIn(2))
    return application(words_[pick(Names{"f", "g", "pair", "leafPair", "tagged", "once"})], depth);
  const Family& family = words_[pick(themes_)];
  return application(family.sort == words_.tree ? family.join : family.box, depth);
}

Pattern PatternDrawer::integer() {
  if (!oneIn(10)) return integerLiteral(between(0, 2));
  return integerLiteral((oneIn(2) ? Term::kSmallMax : Term::kSmallMin) + between(-1, 1));
}

Pattern PatternDrawer::test(unsigned depth) {
  if (depth > 1 && oneIn(3)) {
    return application(words_[pick(Names{"BOOL.not", "BOOL.and", "BOOL.or"})], depth);
  }
  Pattern result;
  if (isInPlay(sorts::kMap) && oneIn(2)) {
    result = application(words_["MAP.in_keys"], 0);
  } else if (isInPlay(sorts::kSet) && oneIn(2)) {
    result = application(words_["SET.in"], 0);
  } else if (oneIn(3)) {
    result = application(words_["INT.lt"], depth);
  } else if (oneIn(2)) {
    result =
        Pattern::hasSort(draw(words_.tree, shallower(depth)), oneIn(2) ? words_.leaf : sorts::kInt);
  } else {
    const SortId sort = oneIn(3) ? words_[pick(themes_)].sort : words_.tree;
    result = words_.call("KEQUAL.eq", {draw(sort, 0), draw(sort, 0)});
  }
  return oneIn(2) ? words_.call("BOOL.not", {std::move(result)}) : result;
}

Pattern PatternDrawer::element(const Family& family, unsigned depth) {
  if (family.element != symbols::kAbsent) return application(family.element, depth + 1);
  if (family.stranger != symbols::kAbsent && oneIn(12)) return Pattern::apply(family.stranger);
  return onLeft_ ? left(words_.tree, depth) : draw(words_.tree, depth);
}

Pattern PatternDrawer::collection(const Family& family, std::int64_t items, unsigned depth) {
  if (items == 0) return Pattern::apply(family.unit);
  if (items == 1) {
    std::optional<Pattern> whole = oneIn(3) ? variable(family.sort) : std::nullopt;
    return whole ? *std::move(whole) : element(family, depth);
  }
  const std::int64_t front = between(1, items - 1);
  // Random keys often collide, and a step that fails shows little.
  const bool forgiving = family.sort == sorts::kMap && !onLeft_ && !oneIn(4);
  return Pattern::apply(
      forgiving ? words_["MAP.updateAll"] : family.join,
      {collection(family, front, depth), collection(family, items - front, depth)});
}

bool PatternDrawer::isInPlay(SortId sort) const {
  return std::ranges::any_of(themes_, [&](Theme theme) { return words_[theme].sort == sort; });
}

}  // namespace kiln::proptests
