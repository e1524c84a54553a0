#include "explorer/inspect/probes.hpp"

#include "configurations/rule_parts.hpp"
#include "rewriter/builtins/resources.hpp"

namespace kiln::explorer {

Pattern probeCall(Signature& signature, std::int64_t number, std::vector<Pattern> values) {
  values.insert(values.begin(), Pattern::literal(symbols::kInt, std::to_string(number)));
  const std::string name = "#probe" + std::to_string(values.size());
  std::optional<SymbolId> symbol = signature.findSymbol(name);
  if (!symbol) {
    symbol = signature.addSymbol({.name = name,
                                  .kind = SymbolKind::Function,
                                  .sort = sorts::kK,
                                  .arguments = std::vector(values.size(), sorts::kK),
                                  .hook = "PROBE.note"});
  }
  return Pattern::apply(*symbol, std::move(values));
}

void addProbe(Rule& rule, Pattern probe) {
  rule.bindings.insert(rule.bindings.begin(), {firstUnusedVariable(rule), std::move(probe)});
}

ProbeListener::ProbeListener(Host& host, Handler handler) : host_(host) {
  host.resources().probe = [hear = std::move(handler)](std::span<const Term> arguments) {
    hear(arguments[0].smallValue(), arguments.subspan(1));
  };
}

ProbeListener::~ProbeListener() { host_.resources().probe = nullptr; }

}  // namespace kiln::explorer
