// The kernel's parts, one operation at a time.
#include <benchmark/benchmark.h>

#include "rewriter/collections/collections.hpp"
#include "rewriter/machine/runtime.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln {
namespace {

constexpr SymbolId kOperator = symbols::kFirstFree;

Owned mapOfSize(std::int64_t size) {
  Owned map(kEmptyMap);
  for (std::int64_t key = 0; key < size; ++key) {
    map = maps::insert(std::move(map), Term::small(key), Term::small(key));
  }
  return map;
}

/// Visits the keys below `size`, a power of two, in a scattered order.
Term nextKey(std::int64_t& key, std::int64_t size) {
  key = (key * 5 + 1) & (size - 1);
  return Term::small(key);
}

void buildAndFreeNode(benchmark::State& state) {
  for ([[maybe_unused]] auto round : state) {
    Term pair = sequence::link(kTrue, kFalse);
    benchmark::DoNotOptimize(pair);
    release(pair);
  }
}

void addIntegers(benchmark::State& state) {
  Term sum = Term::small(0);
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(sum = runtime::add(sum, Term::small(1)));
  }
}

void findInMap(benchmark::State& state) {
  const Owned map = mapOfSize(state.range());
  std::int64_t key = 0;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(runtime::find(map, nextKey(key, state.range())));
  }
}

void updateMapInPlace(benchmark::State& state) {
  Term map = mapOfSize(state.range()).take();
  std::int64_t key = 0;
  for ([[maybe_unused]] auto round : state) {
    map = runtime::mapUpdate(map, nextKey(key, state.range()), kTrue);
  }
  release(map);
}

void updateSharedMap(benchmark::State& state) {
  const Owned map = mapOfSize(state.range());
  std::int64_t key = 0;
  for ([[maybe_unused]] auto round : state) {
    release(runtime::mapUpdate(retain(map), nextKey(key, state.range()), kTrue));
  }
}

void rotateList(benchmark::State& state) {
  Term list = lists::of(std::vector(state.range(), kTrue)).take();
  for ([[maybe_unused]] auto round : state) list = deque::pushBack(deque::popFront(list), kFalse);
  release(list);
}

void addToAndTakeFromBag(benchmark::State& state) {
  const Shape shape = Shape::of(kOperator);
  Term elements = shape.unit();
  for (std::int64_t one = 0; one < state.range(); ++one) {
    elements = bag::join(shape, elements, Term::small(one));
  }
  for ([[maybe_unused]] auto round : state) {
    elements = bag::remove(shape, bag::join(shape, elements, kTrue), kTrue, 1);
  }
  release(elements);
}

void appendToString(benchmark::State& state) {
  const Owned suffix = makeString("word");
  for ([[maybe_unused]] auto round : state) {
    Term text = makeString("").take();
    for (std::int64_t count = 0; count < state.range(); ++count) {
      text = runtime::appendText(text, suffix);
    }
    release(text);
  }
}

void sizes(benchmark::internal::Benchmark* one) { one->RangeMultiplier(64)->Range(4, 1 << 18); }

BENCHMARK(buildAndFreeNode);
BENCHMARK(addIntegers);
BENCHMARK(findInMap)->Apply(sizes);
BENCHMARK(updateMapInPlace)->Apply(sizes);
BENCHMARK(updateSharedMap)->Apply(sizes);
BENCHMARK(rotateList)->Apply(sizes);
BENCHMARK(addToAndTakeFromBag)->Apply(sizes);
BENCHMARK(appendToString)->Apply(sizes);

}  // namespace
}  // namespace kiln

BENCHMARK_MAIN();
