#include "proptests/rewriter/vocabulary.hpp"

namespace kiln::proptests {
namespace {

SymbolId addConstructor(Vocabulary& words, std::string name, SortId sort,
                        std::vector<SortId> arguments = {}) {
  return words.signature.addSymbol(
      {.name = std::move(name), .sort = sort, .arguments = std::move(arguments)});
}

/// A name with a dot is also the function's hook.
SymbolId addFunction(Vocabulary& words, const std::string& name, SortId sort,
                     std::vector<SortId> arguments = {}) {
  const SymbolId id = addConstructor(words, name, sort, std::move(arguments));
  words.signature.edit(id).kind = SymbolKind::Function;
  if (name.find('.') != std::string::npos) words.signature.edit(id).hook = name;
  return id;
}

void addTrees(Vocabulary& words) {
  Signature& signature = words.signature;
  const SortId tree = words.tree;
  const SortId leaf = words.leaf;
  const SortId word = signature.addSort("Word");
  signature.addSubsort(word, leaf);
  signature.addSubsort(leaf, tree);
  signature.addSubsort(sorts::kInt, tree);
  signature.addSubsort(sorts::kString, tree);
  signature.addSymbol({.name = "#Word", .kind = SymbolKind::Token, .sort = word});
  addConstructor(words, "a", leaf);
  addConstructor(words, "b", leaf);
  addConstructor(words, "c", tree);
  addConstructor(words, "f", tree, {tree});
  addConstructor(words, "g", tree, {tree, tree});
  addConstructor(words, "tagged", tree, {sorts::kInt, leaf, tree});
  addConstructor(words, "once", tree, {tree});
  signature.edit(addConstructor(words, "pair", tree, {tree, tree})).overloadKey = 1;
  signature.edit(addConstructor(words, "leafPair", leaf, {leaf, leaf})).overloadKey = 1;
}

void addFunctions(Vocabulary& words) {
  using namespace sorts;
  const SortId tree = words.tree;
  addFunction(words, "INT.add", kInt, {kInt, kInt});
  addFunction(words, "INT.sub", kInt, {kInt, kInt});
  addFunction(words, "INT.mul", kInt, {kInt, kInt});
  addFunction(words, "INT.lt", kBool, {kInt, kInt});
  addFunction(words, "BOOL.not", kBool, {kBool});
  addFunction(words, "BOOL.and", kBool, {kBool, kBool});
  addFunction(words, "BOOL.or", kBool, {kBool, kBool});
  addFunction(words, "KEQUAL.eq", kBool, {kK, kK});
  addFunction(words, "KEQUAL.ite", tree, {kBool, tree, tree});
  addFunction(words, "MAP.update", kMap, {kMap, tree, tree});
  addFunction(words, "MAP.remove", kMap, {kMap, tree});
  addFunction(words, "MAP.updateAll", kMap, {kMap, kMap});
  addFunction(words, "MAP.lookupOrDefault", tree, {kMap, tree, tree});
  addFunction(words, "MAP.in_keys", kBool, {tree, kMap});
  addFunction(words, "SET.in", kBool, {tree, kSet});
  addFunction(words, "LIST.size", kInt, {kList});
  addFunction(words, "twice", tree, {tree});
  words.signature.edit(addFunction(words, "depth", kInt, {tree})).memo = true;
  addFunction(words, "subject", kK, {kK, tree});
}

Family addOperator(Vocabulary& words, const std::string& name, Theory theory, bool hasUnit) {
  Family family{.sort = words.signature.addSort(name)};
  words.signature.addSubsort(words.tree, family.sort);
  if (hasUnit) family.unit = addConstructor(words, "unit" + name, family.sort);
  family.stranger = addConstructor(words, "stranger" + name, family.sort);
  family.join = addConstructor(words, name, family.sort, {family.sort, family.sort});
  words.signature.edit(family.join).theory = theory;
  words.signature.edit(family.join).unit = family.unit;
  return family;
}

Family addCollection(Vocabulary& words, const std::string& prefix, SortId sort) {
  const std::vector<SortId> element(sort == sorts::kMap ? 2 : 1, sorts::kKItem);
  return {.sort = sort,
          .join = addFunction(words, prefix + ".concat", sort, {sort, sort}),
          .unit = addFunction(words, prefix + ".unit", sort),
          .element = addFunction(words, prefix + ".element", sort, element)};
}

std::vector<Rule> fixedEquations(const Vocabulary& words) {
  const Pattern x = Pattern::var(0, words.tree);
  const auto equation = [&](std::string_view function, Pattern argument, Pattern result,
                            int priority = kDefaultPriority) {
    return Rule{.function = words[function],
                .arguments = {std::move(argument)},
                .results = {std::move(result)},
                .priority = priority};
  };
  const Pattern one = Pattern::literal(symbols::kInt, "1");
  return {
      equation("twice", x, words.call("g", {x, x})),
      equation("depth", words.call("f", {x}),
               words.call("INT.add", {words.call("depth", {x}), one})),
      equation("depth", x, one, 200),
      equation("once", words.call("once", {x}), words.call("once", {x})),
      equation("once", words.call("a"), words.call("c")),
  };
}

}  // namespace

Vocabulary::Vocabulary() {
  addTrees(*this);
  addFunctions(*this);
  const SymbolId swap = addConstructor(*this, "swap", tree, {tree, tree});
  signature.edit(swap).theory = Theory::C;
  families = {Family{.sort = tree, .join = (*this)["pair"]},
              Family{.sort = tree, .join = swap},
              addOperator(*this, "A", Theory::A, false),
              addOperator(*this, "AU", Theory::A, true),
              addOperator(*this, "AC", Theory::AC, false),
              addOperator(*this, "ACU", Theory::AC, true),
              addCollection(*this, "MAP", sorts::kMap),
              addCollection(*this, "SET", sorts::kSet),
              addCollection(*this, "LIST", sorts::kList),
              Family{.sort = sorts::kK, .join = symbols::kSequence, .unit = symbols::kEmptyK}};
  for (std::size_t theme = 0; theme < families.size(); ++theme) {
    families[theme].box = addConstructor(*this, "box" + std::string(kThemeNames[theme]), tree,
                                         {families[theme].sort});
  }
  signature.close();
  equations = fixedEquations(*this);
}

const Vocabulary& vocabulary() {
  static const Vocabulary instance;
  return instance;
}

}  // namespace kiln::proptests
