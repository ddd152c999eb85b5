#include "cli/stats.hpp"

#include <sys/resource.h>

#include <cmath>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

namespace mpeval::cli {

namespace {

/// Linux's getrusage() would count the process that started this one too.
std::uint64_t peak_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (std::uint64_t kibibytes = 0; word == "VmHWM:" && status >> kibibytes) return kibibytes * 1024;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss * 1024;
}

}  // namespace

void print_stats(const Statistics& statistics, double read_seconds, double write_seconds) {
  using Json = nlohmann::ordered_json;
  const auto rounded = [](double seconds) { return std::round(seconds * 1e6) / 1e6; };
  Json details = Json::object();
  for (const auto& detail : statistics.details) {
    std::visit([&](const auto& value) { details[detail.first] = value; }, detail.second);
  }
  const Json line{{"algorithm", statistics.algorithm},
                  {"isa", statistics.isa},
                  {"threads", statistics.threads},
                  {"seconds",
                   {{"read", rounded(read_seconds)},
                    {"prepare", rounded(statistics.prepare_seconds)},
                    {"evaluate", rounded(statistics.evaluate_seconds)},
                    {"write", rounded(write_seconds)}}},
                  {"operations", statistics.operations},
                  {"phases", statistics.phases},
                  {"peak_bytes", peak_bytes()},
                  {"details", details}};
  std::cerr << line.dump() << '\n';
}

}  // namespace mpeval::cli
