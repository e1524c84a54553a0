#pragma once

#include <functional>

#include "explorer/generate/shapes.hpp"

namespace kiln::generate {

/// Simplifies the sample for as long as `stillFails` accepts a simpler one. A subtree may give way
/// to a leaf, to one of its own subtrees, or to a simpler token, and a name may be respelt
/// everywhere at once.
Sample shrink(const Shapes& shapes, Sample sample,
              const std::function<bool(const Sample&)>& stillFails);

}  // namespace kiln::generate
