#include "cli/compat/compat.hpp"

#include <fmt/core.h>

namespace kiln::cli {
namespace {

// Each list has a blank around every flag.
constexpr std::string_view kIgnoredSwitches =
    " -O0 -O1 -O2 -O3 -g -v -w2e --verbose --debug --debug-warnings --warnings-to-errors "
    " --no-exc-wrap --enable-search --enable-llvm-debug --gen-bison-parser --gen-glr-bison-parser "
    " --bison-lists --bison-parser-library --emit-json --no-haskell-binary --no-llvm-kompile "
    " --read-only-kompiled-directory --iterated --non-strict --coverage --allow-anywhere-haskell "
    " --llvm-hidden-visibility --llvm-proof-hint-instrumentation --llvm-proof-hint-debugging "
    " --outer-parsed-json --save-temps --profile --statistics --no-sort-collections "
    " --no-substitution-filtering --no-alpha-renaming --no-expand-macros ";
constexpr std::string_view kIgnoredWithValue =
    " -ccopt -w -W -Wno --warnings --type-inference-mode --smt --smt-prelude --smt-timeout "
    " --hook-namespaces --heuristic --iterated-threshold --bison-stack-max-depth --bison-file "
    " --llvm-kompile-type --llvm-kompile-output --llvm-kompile-flags --profile-rule-parsing "
    " --cache-file --temp-dir --concrete-rules --transition --superheat --supercool --color ";
constexpr std::string_view kRefused =
    " -E --parser --term --debugger --debugger-batch --debugger-command --proof-hint --dry-run "
    " --no-prelude --llvm-mutable-bytes --top-cell --post-process "
    " --execute-to-branch --haskell-backend-command ";

bool isAmong(std::string_view flags, std::string_view flag) {
  return flag.starts_with('-') && flag.find(' ') == std::string_view::npos &&
         flags.find(fmt::format(" {} ", flag)) != std::string_view::npos;
}

}  // namespace

std::unique_ptr<Command> findCompatCommand(std::string_view programPath) {
  const std::string_view name = programPath.substr(programPath.rfind('/') + 1);
  if (name == "kompile") return makeKompileCommand();
  if (name == "kdep") return makeKdepCommand();
  return name == "krun" ? makeKrunCommand() : nullptr;
}

std::vector<std::string> dropTuningFlags(const std::vector<std::string>& words) {
  std::vector<std::string> kept;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const std::string flag = word.substr(0, word.find('='));
    if (isAmong(kRefused, flag))
      throw UsageError(fmt::format("K's flag {} is not supported", flag));
    // `-pNAME=PARSER` names a parser for one variable, and kiln has its own.
    const bool namesParser = word.starts_with("-p") && flag != word;
    if (isAmong(kIgnoredWithValue, flag)) {
      if (flag == word) ++index;
    } else if (!isAmong(kIgnoredSwitches, flag) && !namesParser) {
      kept.push_back(word);
    }
  }
  return kept;
}

}  // namespace kiln::cli
