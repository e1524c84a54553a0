#include "rewriter/builtins/hook.hpp"

#include <algorithm>

#include "rewriter/builtins/internal.hpp"
#include "rewriter/builtins/machine_integers.hpp"
#include "rewriter/builtins/modules.hpp"

namespace kiln {
namespace {

builtins::Hooks allHooks() {
  using namespace builtins;
  Hooks all;
  for (const auto module :
       {bytesHooks, collectionHooks, conversionHooks, encodingHooks, fileHooks, floatHooks,
        integerHooks, internalHooks, jsonHooks, machineIntegerHooks, processHooks, rangeMapHooks,
        rationalHooks, reflectionHooks, streamHooks, stringHooks, substitutionHooks}) {
    const Hooks hooks = module();
    all.insert(all.end(), hooks.begin(), hooks.end());
  }
  return all;
}

}  // namespace

HookFunction findHook(std::string_view name) {
  static const builtins::Hooks hooks = allHooks();
  const auto found = std::ranges::find(hooks, name, &builtins::Hook::name);
  return found != hooks.end() ? found->function : nullptr;
}

}  // namespace kiln
