// The page that `--html` writes: runs to step through, and the state graph if it is small.
#pragma once

#include "cli/page/recorder.hpp"
#include "explorer/search/reports.hpp"

namespace kiln::cli {

struct PageEvent {
  std::uint64_t step = 0;  ///< The frame that shows it done.
  ThreadId thread = -1;
  std::string text;
};

struct PageRun {
  std::string title;
  std::string ending;  ///< Diagnostics, or nothing.
  std::uint64_t steps = 0;
  /// The step after which the rest repeats for ever.
  std::optional<std::uint64_t> loop;
  std::vector<PageEvent> events;
  /// The states of the graph that it passes.
  std::vector<std::uint64_t> states;
};

class Page {
 public:
  static constexpr std::size_t kMostRuns = 40;
  static constexpr std::size_t kMostStates = 200;

  explicit Page(const Definition& definition) : recorder_(definition) {}

  Recorder& recorder() { return recorder_; }
  /// With the frames that the recorder has had since the last.
  void addRun(const PageRun& run);
  void setGraph(const std::vector<explorer::GraphNode>& nodes);

  void write(const std::string& path, const std::string& title, const std::string& summary) const;

 private:
  Recorder recorder_;
  std::vector<std::string> runs_;
  std::vector<std::string> nodes_;
};

}  // namespace kiln::cli
