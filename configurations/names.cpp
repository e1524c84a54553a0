#include "configurations/names.hpp"

namespace kiln {

NameTable::NameTable(const Signature& signature) {
  for (const Symbol& symbol : signature.symbols()) {
    const bool isName = symbol.kind == SymbolKind::Name;
    any_ = any_ || isName;
    kinds_.push_back(isName                        ? Kind::Name
                     : symbol.theory == Theory::AC ? Kind::Table
                     : symbol.theory == Theory::C  ? Kind::Pair
                                                   : Kind::Other);
  }
  kinds_[symbols::kMap] = kinds_[symbols::kSet] = Kind::Table;
}

}  // namespace kiln
