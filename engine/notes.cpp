#include "engine/notes.hpp"

#include <cmath>
#include <string>

namespace mpeval {

void note_ignored_options(const Options& options, std::string_view algorithm, UsedOptions used) {
  const auto note_if = [&](bool is_ignored, const char* option) {
    if (is_ignored && options.on_note)
      options.on_note(std::string(algorithm) + " does not use " + option + ", so it is ignored");
  };
  note_if(options.block_size != 0 && !used.block_size, "Options::block_size");
  note_if(options.depth && !used.depth, "Options::depth");
  note_if(options.one_off != OneOff::none && !used.one_off, "Options::one_off");
}

void note_costly_limit(const Options& options, const Planner& planner, const Schedule& chosen) {
  constexpr double least_ratio = 2;
  constexpr double least_seconds = 0.1;
  const double seconds = chosen.plan.estimate.seconds;
  const std::uint64_t limit = planner.settings.memory;
  if (!options.on_note || seconds < least_seconds || limit >= planner.settings.memory_with_points) return;
  Planner unlimited = planner;
  unlimited.settings.memory = planner.settings.memory_with_points;
  const std::optional<Schedule> best = unlimited.fastest();
  if (!best || best->plan.estimate.bytes <= limit || seconds < least_ratio * best->plan.estimate.seconds) return;
  const std::uint64_t ratio = std::round(std::min(seconds / best->plan.estimate.seconds, 1e18));
  options.on_note("within the limit (Options::memory) of " + describe_bytes(limit) + ", this job should take about " +
                  std::to_string(ratio) + " times as long as it would with " +
                  describe_bytes(best->plan.estimate.bytes));
}

}  // namespace mpeval
