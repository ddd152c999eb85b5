#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/algorithm.hpp"

namespace mpeval::bench {

/// What a command may name, to be filled in for each run.
inline constexpr std::array<std::string_view, 7> placeholders{"{polynomial}",     "{points}",  "{values}", "{ring}",
                                                              "{characteristic}", "{threads}", "{depth}"};

/// A program that takes part through files.
struct OutsideProgram {
  std::string name;
  std::vector<std::string> command;
  /// Where it runs.
  std::filesystem::path folder;
  /// In place of .npy.
  bool takes_text = false;
};

/// Something to time. Peers take the catalog's interface, so they are budgeted, timed and checked by the same code.
struct Contender {
  /// Whose arithmetic it runs on: "mpeval", "flint", "ntl" or "outside".
  std::string library;
  Algorithm algorithm{};
  /// Whether it must take all of a workload's points or be skipped.
  bool takes_all_points = false;
  /// In place of the algorithm.
  std::optional<OutsideProgram> program{};

  std::string_view name() const { return program ? std::string_view(program->name) : algorithm.name; }
  bool is_ours() const { return library == "mpeval"; }
};

/// Every peer in this build.
std::vector<Contender> peers();
/// Every peer that a build can have.
std::vector<std::string> peer_names();

}  // namespace mpeval::bench
