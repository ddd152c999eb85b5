#include "cli/stats.hpp"

#include <sys/resource.h>

#include <cmath>
#include <iostream>
#include <nlohmann/json.hpp>

namespace mpeval::cli {

void print_stats(const Statistics& statistics, double read_seconds, double write_seconds) {
  using Json = nlohmann::ordered_json;
  const auto rounded = [](double seconds) { return std::round(seconds * 1e6) / 1e6; };
  Json details = Json::object();
  for (const auto& detail : statistics.details) {
    std::visit([&](const auto& value) { details[detail.first] = value; }, detail.second);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const Json line{{"algorithm", statistics.algorithm},
                  {"isa", statistics.isa},
                  {"threads", statistics.threads},
                  {"seconds",
                   {{"read", rounded(read_seconds)},
                    {"prepare", rounded(statistics.prepare_seconds)},
                    {"evaluate", rounded(statistics.evaluate_seconds)},
                    {"write", rounded(write_seconds)}}},
                  {"operations", statistics.operations},
                  {"peak_bytes", usage.ru_maxrss * 1024},
                  {"details", details}};
  std::cerr << line.dump() << '\n';
}

}  // namespace mpeval::cli
