#include "rewriter/collections/deque.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "rewriter/collections/flat.hpp"

namespace kiln::deque {
namespace {

Term buildStrided(SymbolId symbol, const Term* elements, std::size_t count, std::size_t stride) {
  if (count == 0) return Term::atom(symbol);
  Node* node = allocate(symbol, count <= kMaxFlat ? count : kBranchArity);
  Term* fields = node->children();
  if (count <= kMaxFlat) {
    for (std::size_t index = 0; index < count; ++index) {
      fields[index] = retain(elements[index * stride]);
    }
    return Term::counted(node);
  }
  fields[kSizeField] = Term::small(static_cast<std::int64_t>(count));
  fields[kFirstField] = retain(*elements);
  for (unsigned part = 0; part < kWidth; ++part) {
    fields[kPartsField + part] =
        buildStrided(symbol, elements + (part + 1) * stride, (count + kWidth - 2 - part) / kWidth,
                     stride * kWidth);
  }
  return Term::counted(node);
}

void copyStrided(Term part, Term* out, std::size_t stride) {
  if (!isBranch(part)) {
    for (unsigned index = 0; index < part.arity(); ++index) out[index * stride] = part[index];
    return;
  }
  *out = part[kFirstField];
  for (unsigned index = 0; index < kWidth; ++index) {
    copyStrided(part[kPartsField + index], out + (index + 1) * stride, stride * kWidth);
  }
}

/// Makes the branch at a place writable, changes its size and returns its fields.
Term* resize(Term* place, std::int64_t change) {
  Node* branch = writable(*place);
  *place = Term::counted(branch);
  Term* fields = branch->children();
  fields[kSizeField] = Term::small(fields[kSizeField].smallValue() + change);
  return fields;
}

/// Adds an element at one end of a flat array, which may become a branch.
Term growFlat(Term array, bool atFront, Term element) {
  const unsigned count = array.arity();
  if (count < kMaxFlat) return flat::insert<1>(array, atFront ? 0 : count, {element});
  std::array<Term, kMaxFlat + 1> elements{};
  copyOut(array, elements.data() + (atFront ? 1 : 0));
  elements[atFront ? 0 : count] = element;
  const Term branch = build(array.symbol(), elements.data(), elements.size());
  release(array);
  release(element);
  return branch;
}

/// Drops an element at one end of a flat array or of the smallest branch.
Term shrinkSmall(Term part, bool atFront) {
  if (!isBranch(part)) return flat::erase<1>(part, atFront ? 0 : part.arity() - 1);
  std::array<Term, kMaxFlat + 1> elements{};
  copyOut(part, elements.data());
  const Term array = build(part.symbol(), elements.data() + (atFront ? 1 : 0), kMaxFlat);
  release(part);
  return array;
}

}  // namespace

Term set(Term sequence, std::size_t index, Term element) {
  Term* place = &sequence;
  for (; isBranch(*place) && index != 0; index = (index - 1) / kWidth) {
    place = resize(place, 0) + kPartsField + (index - 1) % kWidth;
  }
  Node* node = writable(*place);
  *place = Term::counted(node);
  release(std::exchange(node->children()[isBranch(*place) ? kFirstField : index], element));
  return sequence;
}

Term pushFront(Term sequence, Term element) {
  Term* place = &sequence;
  while (isBranch(*place)) {
    Term* fields = resize(place, 1);
    std::swap(element, fields[kFirstField]);
    place = fields + kPartsField;
    const Term last = place[kWidth - 1];
    std::copy_backward(place, place + kWidth - 1, place + kWidth);
    *place = last;
  }
  *place = growFlat(*place, true, element);
  return sequence;
}

Term pushBack(Term sequence, Term element) {
  Term* place = &sequence;
  while (isBranch(*place)) {
    const std::size_t part = (size(*place) - 1) % kWidth;
    place = resize(place, 1) + kPartsField + part;
  }
  *place = growFlat(*place, false, element);
  return sequence;
}

Term popFront(Term sequence) {
  Term* place = &sequence;
  while (size(*place) > kMaxFlat + 1) {
    Term* fields = resize(place, -1);
    Term* parts = fields + kPartsField;
    const Term first = parts[0];
    release(std::exchange(fields[kFirstField], retain(at(first, 0))));
    std::copy(parts + 1, parts + kWidth, parts);
    place = parts + kWidth - 1;
    *place = first;
  }
  *place = shrinkSmall(*place, true);
  return sequence;
}

Term popBack(Term sequence) {
  Term* place = &sequence;
  while (size(*place) > kMaxFlat + 1) {
    const std::size_t part = (size(*place) - 2) % kWidth;
    place = resize(place, -1) + kPartsField + part;
  }
  *place = shrinkSmall(*place, false);
  return sequence;
}

Term concat(Term front, Term back) {
  if (size(front) >= size(back)) {
    for (std::size_t index = 0; index < size(back); ++index) {
      front = pushBack(front, retain(at(back, index)));
    }
    release(back);
    return front;
  }
  for (std::size_t index = size(front); index-- > 0;) {
    back = pushFront(back, retain(at(front, index)));
  }
  release(front);
  return back;
}

Term trim(Term sequence, std::size_t front, std::size_t back) {
  const std::size_t kept = size(sequence) - front - back;
  if (front + back > kept + 1) {
    std::vector<Term> elements(kept);
    for (std::size_t index = 0; index < kept; ++index)
      elements[index] = at(sequence, front + index);
    const Term slice = build(sequence.symbol(), elements.data(), kept);
    release(sequence);
    return slice;
  }
  for (; front > 0; --front) sequence = popFront(sequence);
  for (; back > 0; --back) sequence = popBack(sequence);
  return sequence;
}

Term build(SymbolId symbol, const Term* elements, std::size_t count) {
  return buildStrided(symbol, elements, count, 1);
}

void copyOut(Term sequence, Term* out) { copyStrided(sequence, out, 1); }

}  // namespace kiln::deque
