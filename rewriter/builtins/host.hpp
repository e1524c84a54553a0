#pragma once

namespace kiln {

/// The world outside the terms, as built-in functions see it. Each machine has one.
class Host {
 public:
  virtual ~Host() = default;
};

}  // namespace kiln
