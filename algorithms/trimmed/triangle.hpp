#pragma once

#include "algorithms/trimmed/factors.hpp"

namespace mpeval::trimmed {

/// How to apply a block of a factor.
struct BlockMethod {
  bool is_conversion = false;
  MapCost cost;
};

struct BlockLimits {
  /// A method that needs more is taken only if it is the smaller.
  double bytes = 0;
  unsigned threads = 1;
};

/// The faster of a matrix and a conversion, for a block of this size and so many fibres.
BlockMethod choose_method(const Arithmetic& ring, Factor factor, double rows, double columns, double fibres,
                          BlockLimits limits);

/// One factor of one variable, whose leading blocks are applied to lines of falling length.
class Triangle {
 public:
  /// Entries from `columns` on are 0 in every line. The nodes must outlive it.
  Triangle(SharedArithmetic ring, Factor factor, const ElementList& nodes, size_t columns, BlockLimits limits);

  /// Of a line's entries, only so many can change.
  size_t rows() const { return rows_; }
  /// A block has at most as many rows as the one before.
  AxisMap leading_block(size_t rows, size_t fibres);
  /// The fibres whose blocks were conversions.
  size_t converted() const { return converted_; }

 private:
  SharedArithmetic ring_;
  Factor factor_;
  const ElementList& nodes_;
  size_t columns_;
  size_t rows_;
  BlockLimits limits_;
  size_t converted_ = 0;
  /// The first block that was a matrix, from which the later ones are cut, and its columns.
  ElementList matrix_;
  size_t stride_ = 0;
};

}  // namespace mpeval::trimmed
