#include "explorer/ltl/formula.hpp"

#include <algorithm>

namespace kiln::explorer {
namespace {

/// For each position of a lasso.
using Truth = std::vector<bool>;

/// The least solution of `x = now or (hold and next x)`. Two passes settle it: the second starts
/// from the right value at the head of the loop.
Truth until(const Truth& hold, const Truth& now, std::size_t loop) {
  Truth result(now.size());
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t index = now.size(); index-- > 0;) {
      const std::size_t next = index + 1 == now.size() ? loop : index + 1;
      result[index] = now[index] || (hold[index] && result[next]);
    }
  }
  return result;
}

Truth negated(Truth truth) {
  truth.flip();
  return truth;
}

}  // namespace

std::uint32_t Formula::add(Kind kind, std::uint32_t left, std::uint32_t right) {
  const Part part{kind, left, right};
  const auto index = static_cast<std::uint32_t>(std::ranges::find(parts, part) - parts.begin());
  if (index == parts.size()) parts.push_back(part);
  return index;
}

bool Formula::uses(Kind kind) const { return std::ranges::count(parts, kind, &Part::kind) != 0; }

bool Formula::holdsOn(std::span<const Valuation> states, std::size_t loop) const {
  std::vector<Truth> truths;
  const auto pointwise = [&](const auto& truthAt) {
    Truth truth(states.size());
    for (std::size_t index = 0; index < states.size(); ++index) truth[index] = truthAt(index);
    return truth;
  };
  const auto truthOf = [&](const Part& part) {
    if (part.kind == Kind::True) return Truth(states.size(), true);
    if (part.kind == Kind::Atom) {
      return pointwise([&](std::size_t at) { return (states[at] >> part.left & 1) != 0; });
    }
    const Truth& left = truths[part.left];
    const Truth& right = truths[part.right];
    switch (part.kind) {
      case Kind::And:
        return pointwise([&](std::size_t at) { return left[at] && right[at]; });
      case Kind::Or:
        return pointwise([&](std::size_t at) { return left[at] || right[at]; });
      case Kind::Next:
        return pointwise(
            [&](std::size_t at) { return left[at + 1 == left.size() ? loop : at + 1]; });
      case Kind::Until:
        return until(left, right, loop);
      case Kind::Release:
        return negated(until(negated(left), negated(right), loop));
      default:
        return negated(left);
    }
  };
  for (const Part& part : parts) truths.push_back(truthOf(part));
  return truths[root][0];
}

}  // namespace kiln::explorer
