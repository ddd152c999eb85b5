#pragma once

#include "core/element_array.hpp"

namespace mpeval {

/// A table that need not be in memory. Any number of threads may load from it.
class StoredRows {
 public:
  virtual ~StoredRows() = default;

  virtual std::uint64_t rows() const = 0;
  virtual size_t columns() const = 0;
  /// Copies `count` rows from number `first` on into a table of as many columns, from its row `place` on.
  virtual void load(Table& table, size_t place, std::uint64_t first, size_t count) const = 0;
};

}  // namespace mpeval
