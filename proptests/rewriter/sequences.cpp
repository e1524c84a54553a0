// Lists, A terms and K sequences agree with a vector, and have one representation each.
#include <gtest/gtest.h>

#include <algorithm>

#include "proptests/rewriter/elements.hpp"
#include "rewriter/collections/axioms.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/sequence.hpp"

namespace kiln::proptests {
namespace {

using Row = std::vector<std::int64_t>;

std::int64_t lengthOf(const Row& row) { return std::ssize(row); }

Row drawRow(const Elements& elements) {
  Row row(oneIn(10) ? below(30) : 1);
  std::ranges::generate(row, [&] { return elements.draw(); });
  return row;
}

Owned wordOf(Shape shape, const Elements& elements, const Row& row) {
  if (shape.collapses() && row.size() < 2) {
    return row.empty() ? Owned(shape.unit()) : elements[row[0]];
  }
  std::vector<Owned> owners;
  for (const std::int64_t number : row) owners.push_back(elements[number]);
  const std::vector<Term> terms(owners.begin(), owners.end());
  return Owned::adopt(deque::build(shape.symbol(), terms.data(), terms.size()));
}

Owned growWord(Shape shape, const Elements& elements, Owned term, Row& model) {
  const Row added = drawRow(elements);
  Owned other = wordOf(shape, elements, added);
  const bool atFront = oneIn(2);
  model.insert(atFront ? model.begin() : model.end(), added.begin(), added.end());
  if (atFront) std::swap(term, other);
  return Owned::adopt(word::join(shape, term.take(), other.take()));
}

Owned shrinkWord(Shape shape, Owned term, Row& model) {
  const std::int64_t dropped =
      between(0, std::min<std::int64_t>(oneIn(40) ? 500 : 3, lengthOf(model)));
  const std::int64_t front = between(0, dropped);
  model = Row(model.begin() + front, model.end() - (dropped - front));
  return Owned::adopt(word::trim(shape, term.take(), front, dropped - front));
}

void compareWords(Shape shape) {
  const Elements elements;
  const auto change = [&](Owned term, Row& model, bool grow) {
    if (!shape.collapses() && !model.empty() && oneIn(6)) {
      const std::size_t index = below(model.size());
      model[index] = elements.draw();
      return lists::set(std::move(term), index, elements[model[index]]);
    }
    return grow ? growWord(shape, elements, std::move(term), model)
                : shrinkWord(shape, std::move(term), model);
  };
  const auto check = [&](Term term, const Row& model) {
    require(word::size(shape, term) == model.size());
    for (std::int64_t index = 0; index < lengthOf(model); ++index) {
      require(equal(word::at(shape, term, index), elements[model[index]]));
      require(word::at(shape, term, index - lengthOf(model)).is(word::at(shape, term, index)));
    }
    require(word::at(shape, term, lengthOf(model)).is(kAbsent));
    require(word::at(shape, term, -lengthOf(model) - 1).is(kAbsent));
    requireSameTerm(term, wordOf(shape, elements, model));
  };
  compareHistories<Row>(shape.unit(), change, check);
}

TEST(Lists, AgreeWithAVector) {
  forAll([] { compareWords(Shape::of(symbols::kList)); });
}

TEST(Words, AgreeWithAVector) {
  forAll([] {
    compareWords(Shape::of(Elements::kFirstUnusedSymbol, Elements::kFirstUnusedSymbol + 1));
  });
}

Owned sequenceOf(const Elements& elements, const Row& row) {
  Term items = kEmptyK;
  for (auto item = row.rbegin(); item != row.rend(); ++item) {
    items = sequence::push(elements[*item].take(), items);
  }
  return Owned::adopt(items);
}

TEST(KSequences, AgreeWithAVector) {
  forAll([] {
    const Elements elements;
    const auto change = [&](Owned term, Row& model, bool grow) {
      if (!grow && !model.empty()) {
        model.erase(model.begin());
        const Owned head = Owned::adopt(sequence::head(term));
        Owned tail = Owned::adopt(sequence::tail(term));
        sequence::split(term.take());
        return tail;
      }
      const Row added = drawRow(elements);
      Owned other = sequenceOf(elements, added);
      const bool atFront = oneIn(2);
      model.insert(atFront ? model.begin() : model.end(), added.begin(), added.end());
      if (atFront) std::swap(term, other);
      return Owned::adopt(sequence::append(term.take(), other.take()));
    };
    compareHistories<Row>(kEmptyK, change, [&](Term term, const Row& model) {
      require(sequences::items(term).size() == model.size());
      requireSameTerm(term, sequenceOf(elements, model));
      requireSameTerm(term, sequences::of(sequences::items(term)));
    });
  });
}

}  // namespace
}  // namespace kiln::proptests
