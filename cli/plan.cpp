#include <iomanip>
#include <memory>

#include "cli/durations.hpp"
#include "cli/shape.hpp"

namespace mpeval::cli {
namespace {

struct Plan {
  Notation notation;
  Computation computation;
  ShapeOptions size;
  std::optional<std::uint64_t> points;

  void run() const {
    const std::vector<Prediction> predictions =
        predict(notation.required_ring(), size.shape(0), *points, computation.options, /*streamed=*/true);
    if (const NoteHandler& note = notation.reading.on_note) {
      const auto file = tuning_in_use();
      note(file ? "using the costs in " + file->string()
                : "using the built-in costs; `mpeval tune` measures this machine's");
    }
    for (const Prediction& entry : predictions) {
      std::cout << std::left << std::setw(20) << entry.algorithm;
      if (entry.refusal.empty()) {
        std::cout << std::right << std::setw(13) << describe_seconds(entry.seconds) << std::setw(10) << std::fixed
                  << std::setprecision(1) << entry.bytes / (1 << 20) << " MiB" << (entry.chosen ? "  <- auto" : "")
                  << '\n';
      } else {
        std::cout << "no: " << reword(entry.refusal, Caller::command) << '\n';
      }
    }
  }
};

}  // namespace

Command plan_command() {
  const auto plan = std::make_shared<Plan>();
  Command command{"plan",
                  "Predict each algorithm's time and memory for a problem's size",
                  "mpeval plan --ring 998244353 --variables 2 --degree 1023 --points 1e6",
                  {count_option("--points", "The number of points", plan->points)},
                  [plan] { plan->run(); }};
  command.parameters[0].required = true;
  plan->size.add_to(command);
  plan->notation.add_to(command);
  plan->computation.add_to(command);
  std::erase_if(command.parameters, [](const Parameter& parameter) {
    for (const char* unused : {"--vars", "--elements", "--output", "--algorithm", "--verify", "--stats"}) {
      if (parameter.names.ends_with(unused)) return true;
    }
    return false;
  });
  return command;
}

}  // namespace mpeval::cli
