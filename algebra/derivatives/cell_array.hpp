#pragma once

#include <span>

#include "core/element_array.hpp"

namespace mpeval {

/// Numbered *cells* that each hold so many elements side by side, in words as narrow as an ElementArray's, to be read
/// in any order. They start uninitialised. Threads may write different entries at once.
class CellArray {
 public:
  CellArray() = default;
  CellArray(size_t width, size_t word_bytes, size_t cells, size_t entries);

  size_t cells() const { return cells_; }
  /// Per cell.
  size_t entries() const { return entries_; }
  size_t bytes() const { return data_.size(); }

  /// Sets `count` entries from `first_entry` on, in the cells from `first_cell` on. `values` has them cell after cell.
  void write_entries(const ElementArray& values, size_t first_cell, size_t first_entry, size_t count);
  /// Sets `count` whole cells from `first` on, from a row per entry.
  void write(const Word* rows, size_t first, size_t count);
  /// Writes a row per entry, with an element for each of the cells asked for. It prefetches, so ask for hundreds.
  void read(Word* out, std::span<const Word> cells) const;

 private:
  size_t width_ = 1;
  size_t word_bytes_ = 1;
  size_t cells_ = 0;
  size_t entries_ = 0;
  Buffer<unsigned char> data_;
};

}  // namespace mpeval
