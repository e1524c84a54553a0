// The hooks of each of the library's modules.
#pragma once

#include <vector>

#include "rewriter/builtins/arguments.hpp"

namespace kiln::builtins {

struct Hook {
  std::string_view name;
  HookFunction function;
};
using Hooks = std::vector<Hook>;

Hooks bytesHooks();
Hooks collectionHooks();
Hooks conversionHooks();
Hooks encodingHooks();
Hooks fileHooks();
Hooks floatHooks();
Hooks integerHooks();
Hooks jsonHooks();
Hooks processHooks();
Hooks rangeMapHooks();
Hooks rationalHooks();
Hooks reflectionHooks();
Hooks streamHooks();
Hooks stringHooks();
Hooks substitutionHooks();

}  // namespace kiln::builtins
