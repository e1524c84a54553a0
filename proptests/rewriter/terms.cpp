// Integers, blobs, tokens, the order of terms and pinning.
#include <gtest/gtest.h>

#include "proptests/rewriter/elements.hpp"
#include "rewriter/term/arena.hpp"
#include "rewriter/term/integer.hpp"
#include "rewriter/term/token.hpp"

namespace kiln::proptests {
namespace {

/// Near a power of two, where representations change.
void drawInteger(BigInteger& number) {
  mpz_set_ui(number.get(), 0);
  mpz_setbit(number.get(), pick(std::initializer_list<unsigned>{1, 31, 61, 62, 63, 64, 128, 300}));
  mpz_add_ui(number.get(), number.get(), oneIn(4) ? below(std::uint64_t{1} << 62) : below(5));
  mpz_sub_ui(number.get(), number.get(), 2);
  if (oneIn(2)) mpz_neg(number.get(), number.get());
}

TEST(Integers, AgreeWithGmp) {
  forAll(
      [] {
        BigInteger number;
        drawInteger(number);
        const Owned term = number.term();
        require(mpz_cmp(IntegerView(term).get(), number.get()) == 0);
        require(term->isSmall() == (mpz_cmp_si(number.get(), Term::kSmallMin) >= 0 &&
                                    mpz_cmp_si(number.get(), Term::kSmallMax) <= 0));
        if (mpz_fits_slong_p(number.get()) != 0) {
          requireSameTerm(term, makeInteger(mpz_get_si(number.get())));
        }
        const auto base = static_cast<int>(oneIn(2) ? between(2, 36) : 10);
        char digits[400];
        require(formatInteger(term, base) == mpz_get_str(digits, base, number.get()));
        requireSameTerm(term, parseInteger(digits, base).value());
      },
      10);
}

std::string drawText() {
  std::string text(below(oneIn(4) ? 200 : 10), 'a');
  for (char& letter : text) letter = pick(std::string_view("ab\0\xff", 4));
  return text;
}

TEST(Blobs, AppendLikeAString) {
  forAll([] {
    const auto change = [](Owned blob, std::string& model, bool grow) {
      if (!grow && model.size() < 100) {
        model += model;
        const std::string_view itself = blobBytes(blob);
        return appendToBlob(std::move(blob), itself);
      }
      const std::string added(below(40), static_cast<char>(model.size()));
      model += added;
      return appendToBlob(std::move(blob), added);
    };
    compareHistories<std::string>(makeString(""), change, [](Term blob, const std::string& model) {
      require(blobBytes(blob) == model);
      requireSameTerm(blob, makeString(model));
    });
  });
}

TEST(Tokens, AreEqualWhenTheirTextsAre) {
  forAll([] {
    const std::string first = drawText();
    const std::string second = oneIn(3) ? first : drawText();
    const Term token = makeToken(symbols::kFirstFree, first);
    require(tokenText(token) == first);
    require(token.is(makeToken(symbols::kFirstFree, second)) == (first == second));
  });
}

/// A term, and a text that is the same just when the term is.
struct Described {
  Owned term;
  std::string text;
};

Described drawTerm(const Elements& elements, unsigned depth) {
  const std::int64_t number = between(0, 1);
  Described result{elements[number], std::to_string(number)};
  if (depth > 0 && oneIn(2)) {
    const Described other = drawTerm(elements, depth - 1);
    result = {makeNode(Elements::kFirstUnusedSymbol, {other.term, result.term}),
              "(" + other.text + result.text + ")"};
  }
  // Long chains are compared on an explicit stack.
  for (unsigned links = oneIn(3) ? 40 : 0; links > 0; --links) {
    result = {makeNode(Elements::kFirstUnusedSymbol + 1, {result.term}), "s" + result.text};
  }
  return result;
}

TEST(Terms, AreTotallyOrderedByTheirStructure) {
  forAll(
      [] {
        const Elements elements;
        const Described a = drawTerm(elements, 2);
        const Described b = drawTerm(elements, 2);
        const Described c = drawTerm(elements, 2);
        require(equal(a.term, b.term) == (a.text == b.text), "before hashing");
        require((compare(a.term, b.term) == 0) == (a.text == b.text));
        require(equal(a.term, b.term) == (a.text == b.text), "after hashing");
        require((compare(a.term, b.term) < 0) == (compare(b.term, a.term) > 0));
        if (compare(a.term, b.term) < 0 && compare(b.term, c.term) < 0) {
          require(compare(a.term, c.term) < 0);
        }
      },
      5);
}

TEST(Terms, ArePinnedUnchanged) {
  forAll([] {
    TermArena arena;
    const Described original = drawTerm(Elements(), 4);
    const Term pinned = arena.pin(original.term);
    require(!pinned.isCounted());
    requireSameTerm(pinned, original.term);
    require(arena.pin(pinned).is(pinned));
  });
}

TEST(Terms, MayBeDeeperThanTheStack) {
  const auto chain = [](Term end) {
    Owned term(end);
    for (unsigned links = 0; links < 300'000; ++links) {
      term = makeNode(symbols::kFirstFree, {term, kTrue});
    }
    return term;
  };
  const Owned first = chain(kTrue);
  EXPECT_TRUE(equal(first, chain(kTrue)));
  EXPECT_FALSE(equal(first, chain(kFalse)));
  EXPECT_EQ(hashOf(first), hashOf(chain(kTrue)));
  EXPECT_TRUE(equal(first, TermArena().pin(first)));
}

}  // namespace
}  // namespace kiln::proptests
