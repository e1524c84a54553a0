#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace kiln {

/// Numbers distinct values from 0, in the order in which they are first seen.
template <typename Value>
class Interner {
 public:
  std::uint32_t intern(const Value& value) {
    const auto [entry, isNew] = ids_.try_emplace(value, values_.size());
    if (isNew) values_.push_back(&entry->first);
    return entry->second;
  }
  /// Stays valid while more are added.
  const Value& operator[](std::uint32_t id) const { return *values_[id]; }
  std::size_t size() const { return values_.size(); }

 private:
  std::map<Value, std::uint32_t> ids_;
  std::vector<const Value*> values_;
};

}  // namespace kiln
