#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "semantics/source/span.hpp"

namespace kiln {

/// `key`, `key(value)` or, on a cell, `key="value"`. A quoted value has lost its quotes and
/// escapes.
struct Attribute {
  std::string key;
  std::string value;
  Span span;
};

struct Attributes {
  std::vector<Attribute> entries;

  const Attribute* find(std::string_view key) const {
    for (const Attribute& entry : entries) {
      if (entry.key == key) return &entry;
    }
    return nullptr;
  }
  bool has(std::string_view key) const { return find(key) != nullptr; }
  /// Empty if the attribute is absent or has no value.
  std::string_view value(std::string_view key) const {
    const Attribute* entry = find(key);
    return entry != nullptr ? std::string_view(entry->value) : std::string_view();
  }
};

}  // namespace kiln
