#include <fmt/core.h>

#include "api/boundary.hpp"
#include "api/hooks.hpp"
#include "api/language.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/reflection.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr const char* kProgramName = "PGM";

std::vector<SyntaxNode> flatten(const Syntax& syntax, const Ast& root) {
  std::vector<const Ast*> order = {&root};
  std::vector<SyntaxNode> nodes;
  while (nodes.size() < order.size()) {
    const Ast& tree = *order[nodes.size()];
    const bool isToken = tree.kind == AstKind::Token;
    nodes.push_back({isToken ? tree.text : syntax.productions[tree.production].label,
                     syntax.sorts[tree.sort].name, isToken, tree.span.begin, tree.span.end});
    for (const Ast& child : tree.children) {
      nodes.back().children.push_back(order.size());
      order.push_back(&child);
    }
  }
  return nodes;
}

}  // namespace

Program::State::State(std::shared_ptr<Language::State> language,
                      const std::function<FileId(Sources&)>& add)
    : language_(std::move(language)), definition_(language_->lend()) {
  try {
    Sources& sources = definition_->sources();
    file_ = add(sources);
    reflection_ = reflectionOf(*definition_, bundledFiles());
    if (const std::optional<SortId> sort = definition_->variableSort(kProgramName)) {
      parsed_ = definition_->parsers().parseProgram(sources.whole(file_), *sort);
    } else if (!trim(text()).empty()) {
      fail(sources, sources.whole(file_), "the configuration has no $PGM to hold a program");
    }
  } catch (const SourceError&) {
    language_->takeBack(std::move(definition_));
    throw;
  }
}

Program::State::~State() {
  try {
    onLargeStack([&] { parsed_.reset(); });
  } catch (const std::bad_alloc&) {
    // With no room for that stack, the tree is freed on this one.
  }
  language_->takeBack(std::move(definition_));
}

std::vector<SyntaxNode> Program::State::tree() const {
  return parsed_ ? flatten(definition_->syntax(), *parsed_) : std::vector<SyntaxNode>();
}

HostOptions Program::State::hostOptions(const Setup& setup) {
  HostOptions options{.live = false,
                      .input = setup.input,
                      .sink = [](int, std::string_view) {},
                      .allowShell = setup.allowShell,
                      .interrupt = &interrupt_};
  for (const auto& [name, hook] : language_->hooks()) {
    options.hooks[name] = std::bind_front(api::callHook, std::cref(*definition_), std::cref(hook));
  }
  return options;
}

std::unique_ptr<Host> Program::State::makeHost(HostOptions options) const {
  auto host = std::make_unique<Host>(std::move(options));
  host->reflection = reflection_;
  return host;
}

void Program::State::start(Machine& machine, const Setup& setup) {
  VariableValues values;
  for (const auto& [name, value] : setup.variables) {
    if (name == kProgramName) throw Error(Error::Kind::Usage, "$PGM is the program itself");
    values[name] = definition_->parseVariable(machine, name, addText("$" + name, value));
  }
  if (parsed_) {
    try {
      if (!term_) term_ = arena_.pin(definition_->build(machine, *parsed_));
    } catch (const SourceError&) {
      api::rethrowAsError(Error::Kind::Program, definition_.get());
    }
    values[kProgramName] = *term_;
  }
  definition_->initialize(machine, values);
}

Span Program::State::addText(std::string name, std::string_view text) {
  Sources& sources = definition_->sources();
  return sources.whole(sources.add(std::move(name), std::string(text)));
}

const std::string& Program::text() const { return state_->text(); }

std::vector<SyntaxNode> Program::tree() const {
  std::vector<SyntaxNode> nodes;
  api::acrossBoundary(Error::Kind::Internal, nullptr, [&] { nodes = state_->tree(); });
  return nodes;
}

}  // namespace kiln
