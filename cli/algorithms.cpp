#include <algorithm>
#include <iomanip>
#include <iostream>

#include "cli/command.hpp"
#include "mpeval/evaluate.hpp"

namespace mpeval::cli {
namespace {

void list_algorithms() {
  size_t name_width = 0;
  size_t rings_width = 0;
  for (const AlgorithmInfo& entry : algorithms()) {
    name_width = std::max(name_width, entry.name.size() + 2);
    rings_width = std::max(rings_width, entry.rings.size() + 2);
  }
  for (const AlgorithmInfo& entry : algorithms()) {
    std::cout << std::left << std::setw(name_width) << entry.name << std::setw(rings_width) << entry.rings << entry.cost
              << '\n';
  }
}

}  // namespace

Command algorithms_command() {
  return {"algorithms", "List the algorithms, with their rings and cost", "mpeval algorithms", {}, list_algorithms};
}

}  // namespace mpeval::cli
