// Saved schedules, for `kiln run --replay`.
#pragma once

#include "cli/load/workspace.hpp"
#include "explorer/trace/schedule.hpp"

namespace kiln::cli {

class Recorder;

/// For a host that keeps the output in the configuration, and has read all of standard input if
/// the definition can read any.
HostOptions capturingHost(const Definition& definition, const ProgramFlags& program);

/// Stands for the rules, the initial configuration and the input, on which a schedule depends.
std::string fingerprint(const Machine& start, const Host& host);

/// Throws `UsageError` if the file is not a schedule with this fingerprint.
explorer::Schedule readSchedule(const std::string& path, const std::string& expected);

/// Takes a machine from its initial configuration along a schedule, and once round its cycle,
/// counting in `steps` and telling any recorder. Throws `ReplayError`.
void playSchedule(const explorer::Schedule& schedule, const CellLayout& layout, Machine& machine,
                  std::uint64_t stepLimit, std::uint64_t& steps, Recorder* recorder);

/// The same for the schedule in a file. Then writes out what the program has printed. Returns
/// whether it is over or has failed. Throws `UsageError` if the file is not a schedule of this
/// program.
bool replayFile(const std::string& path, const CellLayout& layout, Machine& machine, Host& host,
                std::uint64_t stepLimit, std::uint64_t& steps, Recorder* recorder);

}  // namespace kiln::cli
