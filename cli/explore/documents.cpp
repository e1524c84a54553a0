#include "cli/explore/documents.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/explore/story.hpp"
#include "explorer/search/search.hpp"

namespace kiln::cli {
namespace {

using Json = nlohmann::ordered_json;
using explorer::Move;

constexpr std::string_view kScheduleFormat = "kiln-schedule";
constexpr int kScheduleVersion = 1;

std::string jsonLine(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json threadJson(ThreadId thread) { return thread == explorer::kNoThread ? Json() : Json(thread); }

Json eventsJson(const Definition& definition, std::span<const explorer::Event> events) {
  Json list = Json::array();
  for (const Scene& scene : scenesOf(definition, events)) {
    Json& json = list.emplace_back();
    json["thread"] = threadJson(scene.thread);
    json["step"] = scene.step;
    json["file"] = scene.file;
    json["line"] = scene.position.line;
    json["column"] = scene.position.column;
    json["rule"] = scene.rule;
    json["effects"] = scene.effects;
  }
  return list;
}

Json exhibitJson(const Definition& definition, const Exhibit& exhibit) {
  Json json;
  json["kind"] = exhibit.kind;
  json["output"] = exhibit.output;
  json["errors"] = exhibit.errors;
  json["explanation"] = explainEnd(definition, exhibit.witness);
  json["configuration"] = exhibit.configuration;
  json["steps"] = exhibit.witness.steps;
  return json;
}

void addExtent(const Extent& extent, Json& json) {
  json["states"] = extent.states;
  json["transitions"] = extent.transitions;
  if (extent.cutShort) json["reason"] = *extent.cutShort;
}

Json movesJson(const std::vector<Move>& moves) {
  Json list = Json::array();
  for (const Move& move : moves) {
    Json& json = list.emplace_back();
    json["thread"] = threadJson(move.thread);
    json["steps"] = move.steps;
    if (move.choice) json["choice"] = *move.choice;
  }
  return list;
}

std::uint32_t smallCount(const Json& json) {
  if (!json.is_number_unsigned() || json > std::numeric_limits<std::uint32_t>::max()) {
    throw UsageError("a thread or a choice is not a small whole number");
  }
  return json.get<std::uint32_t>();
}

std::vector<Move> readMoves(const Json& list) {
  if (!list.is_array()) throw UsageError("the prefix or the cycle is not a list");
  std::vector<Move> moves;
  for (const Json& json : list) {
    Move& move = moves.emplace_back();
    if (!json.at("thread").is_null()) move.thread = smallCount(json.at("thread"));
    if (!json.at("steps").is_number_unsigned()) throw UsageError("`steps` is not a whole number");
    move.steps = json.at("steps").get<std::uint64_t>();
    if (json.contains("choice")) move.choice = smallCount(json.at("choice"));
  }
  return moves;
}

}  // namespace

Exhibit exhibitOf(const Definition& definition, std::string kind, explorer::Witness witness) {
  const CellLayout& layout = definition.layout();
  Exhibit exhibit{.kind = std::move(kind),
                  .output = explorer::capturedText(layout, witness.slots, Stream::Output),
                  .errors = explorer::capturedText(layout, witness.slots, Stream::Error)};
  exhibit.witness = std::move(witness);
  return exhibit;
}

std::string searchDocument(const Definition& definition, const SearchReport& report) {
  Json json;
  json["complete"] = report.complete;
  addExtent(report.extent, json);
  json["deadlock"] = report.deadlock;
  json["outputs"] = report.outputs;
  Json& list = json["outcomes"] = Json::array();
  for (const Exhibit& exhibit : report.exhibits) {
    Json& entry = list.emplace_back(exhibitJson(definition, exhibit));
    if (report.areSolutions) entry["bindings"] = Json::object();
    for (const auto& [name, value] : exhibit.bindings) entry["bindings"][name] = value;
    entry["witness"] = eventsJson(definition, exhibit.witness.prefix);
  }
  return jsonLine(json);
}

std::string checkDocument(const Definition& definition, const CheckReport& report) {
  Json json;
  json["verdict"] = report.verdict;
  addExtent(report.extent, json);
  if (report.counterexample) {
    const explorer::Witness& witness = report.counterexample->witness;
    Json& entry = json["counterexample"] = exhibitJson(definition, *report.counterexample);
    entry["prefix"] = eventsJson(definition, witness.prefix);
    entry["cycle"] = eventsJson(definition, witness.cycle);
    if (!witness.race.empty()) entry["race"] = eventsJson(definition, witness.race);
  }
  return jsonLine(json);
}

std::string scheduleDocument(const SavedSchedule& saved) {
  Json json;
  json["format"] = kScheduleFormat;
  json["version"] = kScheduleVersion;
  json["fingerprint"] = saved.fingerprint;
  json["prefix"] = movesJson(saved.schedule.prefix);
  json["cycle"] = movesJson(saved.schedule.cycle);
  return jsonLine(json);
}

SavedSchedule readScheduleDocument(const std::string& path, const std::string& text) {
  const auto refusal = [&](const std::exception& error) {
    std::string_view reason = error.what();
    if (reason.starts_with('[')) reason.remove_prefix(reason.find(' ') + 1);
    return UsageError(fmt::format("cannot read the schedule {}: {}", path, reason));
  };
  try {
    const Json json = Json::parse(text);
    if (json.at("format").get<std::string>() != kScheduleFormat) {
      throw UsageError("it is some other kind of file");
    }
    if (json.at("version") != kScheduleVersion) {
      throw UsageError(fmt::format("this kiln reads only version {}", kScheduleVersion));
    }
    return {json.at("fingerprint").get<std::string>(),
            {readMoves(json.at("prefix")), readMoves(json.at("cycle"))}};
  } catch (const Json::exception& error) {
    throw refusal(error);
  } catch (const UsageError& error) {
    throw refusal(error);
  }
}

}  // namespace kiln::cli
