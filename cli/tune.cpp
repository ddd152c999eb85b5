#include <memory>

#include "cli/parameters.hpp"

namespace mpeval::cli {
namespace {

struct Tune {
  /// Empty for the tuning file.
  std::string output;
  bool quiet = false;

  void run() const {
    const std::filesystem::path written = tune(output == "-" ? "/dev/stdout" : output);
    if (!quiet && output.empty()) printer("note: ")("wrote " + written.string() + ", which later runs load");
  }
};

}  // namespace

Command tune_command() {
  const auto job = std::make_shared<Tune>();
  return {"tune",
          "Measure this machine, so that predictions and auto's choices fit it",
          "mpeval tune",
          {{"-q,--quiet", "", "Print no notes", [job](const std::string&) { job->quiet = true; }},
           {"-o,--output", "FILE", "Write to this file, whole or not at all, and not to the one that later runs load",
            [job](const std::string& value) {
              if (value.empty()) throw InputError("-o needs a file's name");
              job->output = value;
            }}},
          [job] { job->run(); }};
}

}  // namespace mpeval::cli
