#include "semantics/sorts/resolve.hpp"

#include <algorithm>
#include <set>

#include "rewriter/term/stack.hpp"
#include "semantics/sorts/tree_builder.hpp"

namespace kiln {
namespace {

/// The right side of a function's rule must have the function's sort, and that of an `anywhere`
/// rule the sort of its left side. So the rewrite is split into one for each reading of that side.
class ResultBounder {
 public:
  ResultBounder(Readings& readings, const Syntax& syntax, bool anywhere)
      : readings_(readings), syntax_(syntax), anywhere_(anywhere) {}

  void boundFirstArgument(ReadingId parent) {
    checkStack();
    const std::uint32_t index = readings_[parent].firstArgument;
    const Argument argument = readings_.allArguments[index];
    std::vector<ReadingId> bounded;
    for (const ReadingId id : choicesOf(argument)) {
      const Form form = readings_[id].form;
      if (form == Form::Bracket || form == Form::WithContext) boundFirstArgument(id);
      if (form != Form::Rewrite || readings_[id].detail != kNone || !split(id, bounded))
        bounded.push_back(id);
    }
    readings_.allArguments[index] = readings_.addChoice(bounded, argument.sort);
  }

 private:
  std::vector<ReadingId> choicesOf(const Argument& argument) const {
    const std::span<const ReadingId> choices = readings_.choices(argument);
    return {choices.begin(), choices.end()};
  }

  bool bounds(ReadingId left) const {
    const Reading& reading = readings_[left];
    if (reading.form == Form::SortTest || (reading.form == Form::Cast && anywhere_)) return true;
    if (reading.form != Form::Production || reading.sort == sorts::kOpen) return false;
    const Attributes& attributes = syntax_.productions[reading.production].attributes;
    return anywhere_ || attributes.has("function");
  }

  bool split(ReadingId id, std::vector<ReadingId>& result) {
    Reading rewrite = readings_[id];
    const std::vector<ReadingId> lefts = choicesOf(readings_.arguments(rewrite)[0]);
    const Argument right = readings_.arguments(rewrite)[1];
    if (lefts.size() == 1 && readings_[lefts[0]].form == Form::Cast) return false;
    if (std::ranges::none_of(lefts, [&](ReadingId left) { return bounds(left); })) return false;
    for (const ReadingId left : lefts) {
      Argument sides[] = {readings_.addChoice({&left, 1}, sorts::kOpen), right};
      if (bounds(left)) sides[1].sort = readings_[left].sort;
      rewrite.detail = left;
      result.push_back(readings_.add(rewrite, sides));
    }
    return true;
  }

  Readings& readings_;
  const Syntax& syntax_;
  bool anywhere_;
};

/// A variable that has more of a computation after it stands for one item, unless it is cast to K.
class ItemNarrower {
 public:
  explicit ItemNarrower(const TreeBuilder& builder) : builder_(builder) {}

  void find(Ast& tree, bool followed) {
    checkStack();
    if (tree.kind == AstKind::Variable && followed && tree.sort == sorts::kK &&
        !builder_.isDeclared(tree)) {
      tree.sort = sorts::kKItem;
      if (tree.text != "_") names_.insert(tree.text);
    }
    if (tree.kind == AstKind::Rewrite) return find(tree.children[0], followed);
    for (Ast& child : tree.children) {
      const bool inSequence =
          tree.kind == AstKind::Sequence && (followed || &child != &tree.children.back());
      const bool passedOn = followed && (tree.kind == AstKind::As || tree.kind == AstKind::Or);
      find(child, inSequence || passedOn || tree.dotsAfter);
    }
  }

  void narrow(Ast& tree) const {
    checkStack();
    if (tree.kind == AstKind::Variable && names_.contains(tree.text)) tree.sort = sorts::kKItem;
    for (Ast& child : tree.children) narrow(child);
  }

 private:
  const TreeBuilder& builder_;
  std::set<std::string> names_;
};

}  // namespace

Ast resolveTerm(const Readings& readings, const Dialect& dialect, const Sources& sources) {
  return TreeBuilder(readings, dialect, sources).build();
}

void resolveSentence(Readings readings, const Dialect& dialect, const Sources& sources,
                     Sentence& sentence) {
  const bool isRule = sentence.kind == SentenceKind::Rule;
  if (isRule) {
    ResultBounder bounder(readings, dialect.syntax(), sentence.attributes.has("anywhere"));
    for (std::uint32_t i = 0; i < readings.root.choiceCount; ++i) {
      bounder.boundFirstArgument(readings.choices(readings.root)[i]);
    }
  }
  TreeBuilder builder(readings, dialect, sources);
  Ast whole = builder.build();
  std::vector<Ast>& parts = whole.children;
  if (sentence.kind != SentenceKind::Configuration) {
    ItemNarrower narrower(builder);
    narrower.find(parts[0], isRule);
    narrower.narrow(whole);
  }
  if (dialect.grammar().rules[builder.top().rule].detail == kEndsWithEnsures) {
    sentence.ensures = std::move(parts.back());
    parts.pop_back();
  }
  sentence.body = std::move(parts[0]);
  if (parts.size() > 1) sentence.condition = std::move(parts[1]);
}

}  // namespace kiln
