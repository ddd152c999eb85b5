#include "algorithms/catalog.hpp"

#include <array>
#include <string>

#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval {

std::span<const Algorithm> catalog() {
  static const std::array entries{
      reference::algorithm(),
  };
  return entries;
}

const Algorithm& find_algorithm(std::string_view name) {
  std::string known = "auto";
  for (const Algorithm& entry : catalog()) {
    if (entry.name == name) return entry;
    known += ", " + std::string(entry.name);
  }
  throw InputError("unknown algorithm '" + std::string(name) + "'; choose one of " + known);
}

}  // namespace mpeval
