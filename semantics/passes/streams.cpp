#include "semantics/passes/streams.hpp"

#include <algorithm>

namespace kiln {
namespace {

Pattern descriptorOf(Stream stream) { return integerPattern(stream == Stream::Output ? 1 : 2); }

bool isVariablePattern(const Pattern& pattern) { return pattern.kind == Pattern::Kind::Variable; }

}  // namespace

Pattern StreamLowering::field(const Ast& tree, Stream stream, bool readsLines, Side side) {
  std::vector<Pattern> items =
      words_.joiner(sorts::kList)->split(lowering_.lower(tree.children[0], side));
  const bool isInput = stream == Stream::Input;
  Matched& matched = matched_[stream];
  if (side == Side::Right) {
    if (matched.states.empty()) {
      matched.states = {isInput ? integerPattern(0) : Pattern::literal(symbols::kString, "")};
    }
    return isInput ? consume(tree, matched, items) : write(stream, matched, std::move(items));
  }
  matched = {std::move(items),
             {lowering_.draft.addVariable(isInput ? sorts::kInt : sorts::kString)}};
  if (isInput) {
    matchInput(tree, readsLines, matched);
  } else {
    matchOutput(tree, stream, matched);
  }
  return matched.states[0];
}

Pattern StreamLowering::listOf(std::vector<Pattern> elements) const {
  for (Pattern& element : elements) element = words_.call(Primitive::ListElement, {element});
  return words_.joiner(sorts::kList)->join(std::move(elements));
}

/// To a step the stream is empty, since items are written at once. A pattern sees what K shows.
void StreamLowering::matchOutput(const Ast& tree, Stream stream, Matched& matched) {
  Draft& draft = lowering_.draft;
  if (lowering_.purpose == Purpose::Step) {
    if (!std::ranges::all_of(matched.items, isVariablePattern)) {
      words_.reject(tree.span,
                    "a rule cannot match items of an output stream: they are written at once",
                    "add items with `... .List => ListItem(X)`");
    }
    for (const Pattern& item : matched.items) draft.rule.conditions.push_back({listOf({}), item});
    return;
  }
  const StreamSymbols& shown = words_.layout().streamSymbols;
  const Pattern& text = matched.states[0];
  Pattern view = shown.buffer == symbols::kAbsent
                     ? listOf({text})
                     : listOf({Pattern::apply(shown.output, {descriptorOf(stream)}),
                               Pattern::literal(symbols::kString, "off"),
                               Pattern::apply(shown.buffer, {text})});
  std::vector<Pattern> parts = matched.items;
  if (tree.dotsBefore) parts.insert(parts.begin(), draft.addVariable(sorts::kList));
  if (tree.dotsAfter) parts.push_back(draft.addVariable(sorts::kList));
  draft.rule.conditions.push_back(
      {std::move(view), words_.joiner(sorts::kList)->join(std::move(parts))});
}

void StreamLowering::matchInput(const Ast& tree, bool readsLines, Matched& matched) {
  if (tree.dotsBefore) rejectInputUse(tree);
  Draft& draft = lowering_.draft;
  for (const Pattern& item : matched.items) {
    if (isVariablePattern(item) && &item == &matched.items.back()) return;
    if (!words_.isCall(item, Primitive::ListElement)) rejectInputUse(tree);
    const Pattern after = draft.addVariable(sorts::kInt);
    draft.rule.conditions.push_back({read(item.children[0], matched.states.back(), readsLines),
                                     listOf({item.children[0], after})});
    matched.states.push_back(after);
  }
  if (tree.dotsAfter) return;
  const Primitive more = readsLines ? Primitive::StreamLine : Primitive::StreamWord;
  draft.rule.conditions.push_back({words_.call(more, {matched.states.back()}), listOf({})});
}

/// The next item and the position after it, read as the sort that the pattern asks for.
Pattern StreamLowering::read(const Pattern& item, const Pattern& position, bool readsLines) const {
  using enum Primitive;
  if (readsLines) return words_.call(StreamLine, {position});
  const Pattern* head = &item;
  while (head->kind == Pattern::Kind::Both) head = &head->children[0];
  const Signature& signature = words_.signature();
  const SortId sort = isVariablePattern(*head) ? head->sort : signature[head->symbol].sort;
  Pattern word = words_.call(StreamWord, {position});
  Pattern integer = words_.call(StreamInteger, {position});
  if (!signature.isSubsort(sorts::kInt, sort)) return word;
  if (!signature.isSubsort(sorts::kString, sort)) return integer;
  return words_.call(IfThenElse, {words_.call(Equal, {integer, listOf({})}), word, integer});
}

Pattern StreamLowering::write(Stream stream, const Matched& matched,
                              std::vector<Pattern> items) const {
  std::erase_if(items,
                [&](const Pattern& item) { return std::ranges::count(matched.items, item) != 0; });
  if (items.empty()) return matched.states[0];
  Pattern list = words_.joiner(sorts::kList)->join(std::move(items));
  return words_.call(
      Primitive::StringConcat,
      {matched.states[0], words_.call(Primitive::StreamWrite, {descriptorOf(stream), list})});
}

Pattern StreamLowering::consume(const Ast& tree, const Matched& matched,
                                const std::vector<Pattern>& items) const {
  if (items.size() > matched.items.size()) rejectInputUse(tree);
  const std::size_t consumed = matched.items.size() - items.size();
  if (consumed >= matched.states.size() ||
      !std::equal(matched.items.rbegin(),
                  matched.items.rend() - static_cast<std::ptrdiff_t>(consumed), items.rbegin(),
                  rebuilds)) {
    rejectInputUse(tree);
  }
  return matched.states[consumed];
}

void StreamLowering::rejectInputUse(const Ast& tree) const {
  words_.reject(tree.span, "items can only be matched and taken at the front of an input stream",
                "declare it with `.List`, and read with `ListItem(X:Int) => .List ...`");
}

}  // namespace kiln
