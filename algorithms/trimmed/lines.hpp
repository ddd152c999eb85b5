#pragma once

#include "algebra/grids/index_set.hpp"
#include "algorithms/trimmed/triangle.hpp"
#include "core/element_array.hpp"

namespace mpeval::trimmed {

/// The lines of a downward-closed set along one axis that have at least two points, the longest first.
class Lines {
 public:
  /// Positions take 32 bits.
  static constexpr std::uint64_t most_indices = std::uint64_t{1} << 32;

  /// A position, and the one before it on its line.
  struct Link {
    std::uint32_t position;
    std::uint32_t previous;
  };

  Lines() = default;
  /// From the links to the second points, and to the later ones. `next` has a 0 per position, before and after.
  Lines(std::span<const Link> seconds, std::span<const Link> others, std::uint32_t* next);

  size_t count() const { return levels_.empty() ? 0 : levels_[0].size(); }

  /// Multiplies the table's entries on each line by a leading block of the triangle.
  void multiply(Triangle& triangle, Table& table, unsigned threads) const;

 private:
  void apply(const AxisMap& map, size_t first, size_t end, Table& table, unsigned threads) const;

  Buffer<std::uint32_t> positions_;
  /// Parts of those: the position of point j of each line that has one.
  std::vector<std::span<std::uint32_t>> levels_;
};

/// For each variable. Time and memory follow the number of nonzero exponents in the set.
std::vector<Lines> find_lines(const IndexSet& indices, unsigned threads);

}  // namespace mpeval::trimmed
