#include "semantics/printer/brackets.hpp"

#include <algorithm>

namespace kiln::printing {
namespace {

/// Whether the longer starts with all of the shorter, as `if C S else S` does with `if C S`.
bool extends(const Form* longer, const Form* shorter) {
  if (longer == nullptr || shorter == nullptr || !shorter->opensRight()) return false;
  if (longer->items().size() <= shorter->items().size()) return false;
  return std::equal(shorter->items().begin(), shorter->items().end(), longer->items().begin(),
                    [](const ProductionItem& first, const ProductionItem& second) {
                      return first.kind == second.kind &&
                             (first.kind == ItemKind::NonTerminal || first.text == second.text);
                    });
}

/// Whether the test holds of this neighbour or of one beyond it.
template <class Test>
bool anyOf(const Neighbour* neighbour, Test test) {
  for (; neighbour != nullptr && neighbour->form != nullptr; neighbour = neighbour->beyond) {
    if (test(*neighbour)) return true;
  }
  return false;
}

}  // namespace

Neighbour Brackets::neighbourWithin(const Neighbour& outer, const Form& form, bool touches) {
  // `Pretty` is to be K's text exactly. K minds only the nearest, and even across a terminal.
  if (style_ == PrintStyle::Pretty) return {&form, true};
  if (!touches || outer.form == nullptr) return {&form, touches};
  const bool isKnown = anyOf(outer.beyond, [&](const Neighbour& other) {
    return other.form == outer.form && other.touches == outer.touches;
  });
  return {&form, true, isKnown ? outer.beyond : &neighbours_.emplace_back(outer)};
}

Place Brackets::inside(const Place& place, const Form& form, std::size_t index) {
  const ProductionItem& hole = form.items()[index];
  const bool first = index == 0;
  const bool last = index == form.lastItem();
  return {.sort = hole.parameter < 0 ? hole.sort : sorts::kKItem,
          .parent = &form,
          .item = index,
          .left = first ? place.left : neighbourWithin(place.left, form, last),
          .right = last ? place.right : neighbourWithin(place.right, form, first)};
}

bool Brackets::forbids(const Form& parent, std::size_t item, const Form& child) const {
  const Production& outer = *parent.production;
  const bool anySort = child.production->parameter >= 0;
  if (!anySort && !signature_.isSubsort(child.production->sort, outer.items[item].sort))
    return true;
  const bool notOnLeft = std::ranges::binary_search(outer.notOnLeft, child.id);
  const bool notOnRight = std::ranges::binary_search(outer.notOnRight, child.id);
  if (item == 0 || item == parent.lastItem()) return item == 0 ? notOnLeft : notOnRight;
  // In the middle only priority counts, and that shows at every open end.
  return (notOnLeft || notOnRight) && notOnLeft == parent.opensLeft() &&
         notOnRight == parent.opensRight();
}

/// Whether the open end at `item` could take the neighbour for its own child.
bool Brackets::swallows(const Form& form, std::size_t item, const Form& neighbour) const {
  // In `Pretty` a place of sort K holds a whole sequence, which has its own brackets.
  const ProductionItem& end = form.items()[item];
  if (style_ == PrintStyle::Pretty && end.sort == sorts::kK && end.parameter < 0) {
    return neighbour.production->sort == sorts::kK;
  }
  return !forbids(form, item, neighbour);
}

bool Brackets::isNeeded(const Form& form, const Place& place) const {
  if (place.parent == nullptr) return false;
  const auto lendsItsEnd = [&](const Neighbour& right) {
    return !right.touches && extends(right.form, &form);
  };
  const auto takesOurEnd = [&](const Neighbour& left) {
    return left.touches && extends(&form, left.form);
  };
  if (style_ != PrintStyle::Pretty &&
      (anyOf(&place.right, lendsItsEnd) || anyOf(&place.left, takesOurEnd))) {
    return true;
  }
  if (place.isBetweenTerminals()) return false;
  const bool isClosed = !form.opensLeft() && !form.opensRight();
  if (isClosed && style_ != PrintStyle::Program) return false;
  if (forbids(*place.parent, place.item, form)) return true;
  const auto swallowsRight = [&](const Neighbour& right) {
    return right.touches && right.form->opensLeft() && swallows(form, form.lastItem(), *right.form);
  };
  const auto swallowsLeft = [&](const Neighbour& left) {
    return left.touches && left.form->opensRight() && swallows(form, 0, *left.form);
  };
  return (form.opensRight() && anyOf(&place.right, swallowsRight)) ||
         (form.opensLeft() && anyOf(&place.left, swallowsLeft));
}

std::optional<ProductionId> Brackets::around(const Form& form, const Place& place) {
  if (!isNeeded(form, place)) return std::nullopt;
  if (!declared_) {
    declared_.emplace();
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
      if (syntax_.productions[id].kind == ProductionKind::Bracket) declared_->push_back(id);
    }
  }
  std::optional<ProductionId> best;
  for (const ProductionId id : *declared_) {
    const Production& bracket = syntax_.productions[id];
    const std::vector<SortId> holes = bracket.argumentSorts();
    const bool fits = holes.size() == 1 && signature_.isSubsort(form.production->sort, holes[0]) &&
                      (bracket.parameter >= 0 || signature_.isSubsort(bracket.sort, place.sort));
    if (fits && (!best || !signature_.isSubsort(syntax_.productions[*best].sort, bracket.sort))) {
      best = id;
    }
  }
  // Rules may bracket anything, but programs only what their grammar says.
  if (!best && style_ != PrintStyle::Program) return kParenthesesForm;
  return best;
}

}  // namespace kiln::printing
