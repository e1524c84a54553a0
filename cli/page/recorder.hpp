// Watches runs step by step, and keeps what each step changed, as JSON for a page.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "configurations/threads.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

/// A JSON array in which each item occurs once, so that others can name it by its index.
class JsonTable {
 public:
  std::size_t indexOf(const std::string& item);
  std::string json() const;

 private:
  std::map<std::string, std::size_t> indexes_;
  std::vector<std::string> items_;
};

/// A frame is `[thread, rule, output, changes]`, and a change is `[thread, cell, lines]`. -1 stands
/// for no thread and no rule. The cell -1 holds a thread's place, and null once it has ended.
class Recorder {
 public:
  /// A longer run is shown up to here, and then at its end.
  static constexpr std::size_t kMostFrames = 20'000;

  explicit Recorder(const Definition& definition) : definition_(definition) {}

  /// What a live host has been given since the last frame.
  void noteOutput(std::string_view text);
  void noteStart(const Machine& machine) { addFrame(machine, {}, {}); }
  /// After the step. Once it is full, it need not be told.
  void noteStep(const Machine& machine, std::optional<ThreadId> thread, RuleId step) {
    if (!isFull()) addFrame(machine, thread, step);
  }
  void noteEnd(const Machine& machine, std::uint64_t steps) {
    if (steps >= frames_.size()) addFrame(machine, {}, {});
  }
  bool isFull() const { return frames_.size() > kMostFrames; }
  /// The frames of the run, after which the next may start.
  std::string takeFrames();

  /// What the frames of all runs refer to, as the members of an object.
  std::string tables() const;

 private:
  void addFrame(const Machine& machine, std::optional<ThreadId> thread, std::optional<RuleId> step);
  void noteCells(ThreadId owner, SlotId firstSlot, std::span<const Term> values);
  void noteThreads(std::span<const Term> slots);
  void notePlace(ThreadId owner, Term computation);
  void addChange(ThreadId owner, std::int64_t cell, const std::string& value);
  std::string linesOf(CellId cell, Term value);
  std::size_t lineOf(Term key, Term value);
  std::size_t ruleIndex(RuleId step);

  const Definition& definition_;
  JsonTable lines_;
  JsonTable rules_;
  JsonTable places_;
  JsonTable files_;
  std::map<RuleId, std::size_t> ruleIndexes_;
  std::map<FileId, std::size_t> fileIndexes_;
  std::map<std::tuple<FileId, std::uint32_t, std::uint32_t>, std::size_t> placeIndexes_;
  /// By the words of the terms, which `printed_` keeps from being used again.
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::size_t> lineIndexes_;
  std::vector<Owned> printed_;

  std::map<ThreadId, std::vector<Owned>> shown_;
  std::vector<std::string> frames_;
  std::vector<std::string> changes_;
  std::string output_;
};

}  // namespace kiln::cli
