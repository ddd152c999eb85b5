#pragma once

#include <NTL/ZZ.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/ring_spec.hpp"

namespace mpeval {

/// An input file of msolve: a line of variables, a line with the characteristic, and the polynomials.
struct MsolveFile {
  std::vector<std::string> variables;
  NTL::ZZ characteristic;
  std::string_view polynomials;
};

/// In one variable the two lines are polynomials too. They then count as a heading only if the file's name ends in
/// .ms, no ring is given, or the number is the ring's characteristic.
std::optional<MsolveFile> read_msolve_heading(std::string_view text, std::string_view file, const RingSpec* ring);

}  // namespace mpeval
