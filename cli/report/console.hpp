// Standard output carries results. All else goes to standard error.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kiln::cli {

void printResult(std::string_view text);
/// Whole lines. On a terminal, the labels and markers of diagnostics are coloured.
void printDiagnostic(std::string_view text);
/// `kiln: incomplete: <reason>` and a newline.
std::string incompleteLine(std::string_view reason);
inline void printIncomplete(std::string_view reason) { printDiagnostic(incompleteLine(reason)); }
/// Writes the file that a flag names, whole or not at all, or throws `UsageError`.
void writeFile(std::string_view path, std::string_view text, bool executable = false);

struct Statistic {
  std::string_view name;
  std::uint64_t value = 0;
};

/// For `--stats`: these counts, then the process's time and peak memory.
void printStatistics(const std::vector<Statistic>& counts);

}  // namespace kiln::cli
