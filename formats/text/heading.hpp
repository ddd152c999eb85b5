#pragma once

#include <NTL/ZZ.h>

#include <string>
#include <string_view>
#include <vector>

#include "core/ring_spec.hpp"
#include "formats/place.hpp"

namespace mpeval {

/// What the first lines of a text say about the polynomials below them.
struct Heading {
  /// The text without its heading, and without the prose that ends a file of PHCpack.
  std::string_view polynomials;
  size_t first_line = 1;
  /// Whether only separators divide the polynomials, and line ends never do.
  bool separated = false;
  bool is_phcpack = false;
  /// In order, or none.
  std::vector<std::string> variables;
  size_t variables_line = 0;
  /// 0 if there is none.
  NTL::ZZ characteristic;
  size_t characteristic_line = 0;
};

/// Knows msolve's input and its bases, PHCpack's count of equations, and a line that lists the variables. `ring` is
/// null if the caller gave none.
Heading read_heading(std::string_view text, std::string_view file, const RingSpec* ring, const ReadOptions& options);

}  // namespace mpeval
