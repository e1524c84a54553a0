// Calls hooks directly, with arguments and results written as K's literals.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "rewriter/builtins/hook.hpp"
#include "rewriter/builtins/host.hpp"

namespace kiln {

class HookTest : public ::testing::Test {
 protected:
  struct Case {
    const char* hook;
    std::vector<std::string> arguments;
    /// A term as `show` writes it, `undefined` or `limit`.
    std::string result;
  };

  HookTest();

  /// A literal; a constant by its name; `[1 2]`, a List; `{1 2}`, a Set; or `<1 2 3 4>`, a Map.
  Owned read(const std::string& text) const;
  std::string show(Term term) const;
  Owned apply(const char* hook, const std::vector<Owned>& arguments);
  std::string call(const char* hook, const std::vector<std::string>& arguments = {});
  void expect(const std::vector<Case>& cases);
  SymbolId constructor(const std::string& name, std::size_t arity, SortId sort = sorts::kKItem);

  Signature signature;
  /// Of the sort `Name`, which is what every hook is declared to give.
  SymbolId token;
  std::unique_ptr<Host> host;

 private:
  SymbolId function_;
};

}  // namespace kiln
