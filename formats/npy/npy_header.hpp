#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/input.hpp"

namespace mpeval {

struct NpyHeader {
  /// 'u', 'i', 'f' or 'b'.
  char kind = 'u';
  size_t item_bytes = 8;
  bool big_endian = false;
  bool fortran_order = false;
  std::vector<std::uint64_t> shape;

  /// The number of items, saturating.
  std::uint64_t size() const;
};

/// Leaves the input at the first item. Refuses a file whose length does not fit its header.
NpyHeader read_npy_header(Input& input);

/// Refuses an input at its first item unless just the array is left, or its length is unknown.
void check_npy_length(const Input& input, const NpyHeader& header);

/// For unsigned little-endian 64-bit integers in C order.
std::string make_npy_header(const std::vector<std::uint64_t>& shape);

/// As Python prints it: "(3, 4)" or "(3,)".
std::string shape_text(const std::vector<std::uint64_t>& shape);

}  // namespace mpeval
