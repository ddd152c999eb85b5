#pragma once

#include "cli/parameters.hpp"

namespace mpeval::cli {

/// What `grid` and `interpolate` say of their grid.
struct GridParameters {
  /// None for the whole ring.
  std::optional<std::filesystem::path> nodes_file;
  std::optional<std::uint64_t> total_degree;
  bool with_points = false;

  /// --nodes, --total-degree and --with-points.
  void add_to(Command& command) {
    command.parameters.insert(
        command.parameters.end(),
        {{"--nodes", "FILE|all", "A line of nodes per variable; all is the whole ring, in packed order",
          [this](const std::string& value) {
            if (value != "all") nodes_file = value;
          },
          true},
         count_option("--total-degree", "Keep the points whose node numbers, from 0, sum to at most this",
                      total_degree),
         {"--with-points", "", "Each line of values starts with its point",
          [this](const std::string&) { with_points = true; }}});
  }

  Grid trim(const Grid& grid) const { return total_degree ? grid.trimmed(*total_degree) : grid; }
};

}  // namespace mpeval::cli
