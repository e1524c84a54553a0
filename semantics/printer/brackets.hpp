// Where a term needs brackets to be read back as it is.
//
// Beside the priorities of its parent, a term with an open end must mind the nearest production
// whose text touches that end: in `(lambda x . x) y`, the body would swallow `y`.
#pragma once

#include <deque>

#include "semantics/printer/forms.hpp"

namespace kiln::printing {

/// The nearest production around a term that has text on a given side of it.
struct Neighbour {
  const Form* form = nullptr;
  /// Whether the term lies at that production's open end, so that either could hold the other.
  bool touches = false;
  /// Those further out that the term touches as well, each form once.
  const Neighbour* beyond = nullptr;
};

/// Where a term stands.
struct Place {
  SortId sort = sorts::kKItem;
  const Form* parent = nullptr;
  std::size_t item = 0;
  Neighbour left;
  Neighbour right;

  bool isBetweenTerminals() const {
    return parent != nullptr && parent->isTerminalAt(item - 1) && parent->isTerminalAt(item + 1);
  }
};

class Brackets {
 public:
  Brackets(const Syntax& syntax, const Signature& signature, PrintStyle style)
      : syntax_(syntax), signature_(signature), style_(style) {}

  /// The place of an item of `form`, when `form` stands at `place`.
  Place inside(const Place& place, const Form& form, std::size_t index);
  /// The bracket to put around a term of this form, if it needs one.
  std::optional<ProductionId> around(const Form& form, const Place& place);

 private:
  Neighbour neighbourWithin(const Neighbour& outer, const Form& form, bool touches);
  bool isNeeded(const Form& form, const Place& place) const;
  bool forbids(const Form& parent, std::size_t item, const Form& child) const;
  bool swallows(const Form& form, std::size_t item, const Form& neighbour) const;

  const Syntax& syntax_;
  const Signature& signature_;
  PrintStyle style_;
  std::optional<std::vector<ProductionId>> declared_;
  std::deque<Neighbour> neighbours_;
};

}  // namespace kiln::printing
