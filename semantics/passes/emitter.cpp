#include "semantics/passes/emitter.hpp"

#include "semantics/passes/normalizers.hpp"

namespace kiln {

void Emitter::emit(Draft draft, RuleInfo info) {
  callNormalizers(definition_.tables, draft.rule);
  draft.renumber();
  std::vector<RuleInfo>& infos = definition_.tables.rules;
  draft.rule.source = static_cast<std::uint32_t>(infos.size());
  info.variables = std::move(draft.names);
  infos.push_back(std::move(info));
  System& system = definition_.system;
  (draft.rule.function == symbols::kAbsent ? system.steps : system.equations)
      .push_back(std::move(draft.rule));
}

SymbolId Emitter::addFunction(std::string name, std::vector<SortId> arguments, SortId sort) {
  return definition_.system.signature.addSymbol({.name = std::move(name),
                                                 .kind = SymbolKind::Function,
                                                 .sort = sort,
                                                 .arguments = std::move(arguments)});
}

SymbolId Emitter::selector(const std::string& name, Pattern pattern, Pattern result,
                           std::size_t variables, Span span) {
  const auto [entry, isNew] = selectors_.try_emplace({name, pattern.symbol});
  if (!isNew) return entry->second;
  entry->second = addFunction(name, {sorts::kK}, result.sort);
  emit({{.function = entry->second,
         .arguments = {std::move(pattern)},
         .results = {std::move(result)}},
        std::vector<std::string>(variables)},
       {.span = span, .kind = RuleKind::Generated});
  return entry->second;
}

}  // namespace kiln
