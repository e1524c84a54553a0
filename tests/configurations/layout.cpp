#include "configurations/layout.hpp"

#include <gtest/gtest.h>

namespace kiln {
namespace {

/// `<outer> <thread> <k/> <env/> </thread> </outer> <next-loc/>`
CellLayout layOut(Signature& signature, Multiplicity outer, Multiplicity thread) {
  return layOutCells({{.name = "root", .children = {1, 5}},
                      {.name = "outer", .children = {2}, .multiplicity = outer},
                      {.name = "thread", .parent = 1, .children = {3, 4}, .multiplicity = thread},
                      {.name = "k", .parent = 2},
                      {.name = "env", .parent = 2, .content = sorts::kMap},
                      {.name = "next-loc", .content = sorts::kInt}},
                     signature);
}

TEST(Layout, FlattensSingleCellsIntoSlots) {
  Signature signature;
  const CellLayout layout = layOut(signature, Multiplicity::One, Multiplicity::One);
  EXPECT_FALSE(layout.threads);
  EXPECT_EQ(layout.controlSlot(), 0U);
  EXPECT_EQ(layout.slotOf(5), 2U);
  EXPECT_EQ(signature[layout[kRootCell].symbol].arguments,
            (std::vector{sorts::kK, sorts::kMap, sorts::kInt}));
  EXPECT_EQ(signature[layout[5].symbol].sort, signature.findSort("NextLocCell"));
}

TEST(Layout, GivesTheFocusItsOwnSlots) {
  Signature signature;
  const CellLayout layout = layOut(signature, Multiplicity::One, Multiplicity::Set);
  ASSERT_TRUE(layout.threads);
  EXPECT_EQ(layout[2].multiplicity, Multiplicity::Threads);
  EXPECT_EQ(layout.slots[layout.threads->others].sort, sorts::kMap);
  EXPECT_EQ(layout.controlSlot(), layout.threads->firstField);
  EXPECT_TRUE(layout.threads->owns(*layout.slotOf(4)));
  EXPECT_FALSE(layout.threads->owns(*layout.slotOf(5)));
}

TEST(Layout, HasNoThreadsInAListOrAnOptionalCell) {
  Signature first;
  Signature second;
  for (const CellLayout& layout : {layOut(first, Multiplicity::One, Multiplicity::List),
                                   layOut(second, Multiplicity::Optional, Multiplicity::Bag)}) {
    EXPECT_FALSE(layout.threads);
    EXPECT_FALSE(layout.controlSlot());
  }
}

TEST(Layout, TellsWhichStepsNeedAFocus) {
  Signature signature;
  const CellLayout layout = layOut(signature, Multiplicity::One, Multiplicity::Bag);
  const Rule own{.reads = {{*layout.controlSlot(), Pattern::var(0, sorts::kK)}}};
  const Rule shared{.reads = {{*layout.slotOf(5), Pattern::var(0, sorts::kInt)}}};
  const Rule all{.reads = {{layout.threads->id, Pattern::apply(symbols::kAbsent)}}};
  EXPECT_TRUE(layout.needsFocus(own) && !layout.needsNoFocus(own));
  EXPECT_TRUE(!layout.needsFocus(shared) && !layout.needsNoFocus(shared));
  EXPECT_TRUE(!layout.needsFocus(all) && layout.needsNoFocus(all));
}

}  // namespace
}  // namespace kiln
