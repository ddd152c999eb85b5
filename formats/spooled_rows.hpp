#pragma once

#include "core/stored_rows.hpp"
#include "system/spool.hpp"

namespace mpeval {

/// Rows of elements in a Spool, with words as narrow as a Table's.
class SpooledRows final : public StoredRows {
 public:
  /// There is at least one column. `room` and `what` are the Spool's.
  SpooledRows(const RingSpec& ring, size_t columns, SpoolRoom room, std::string what);

  std::uint64_t rows() const override { return spool_.size() / row_bytes(); }
  size_t columns() const override { return columns_; }
  void load(Table& table, size_t place, std::uint64_t first, size_t count) const override;

  /// Adds rows that are unset.
  void grow(std::uint64_t count) { spool_.grow(saturating_multiply(count, row_bytes())); }
  /// Sets rows from number `first` on. Threads may set different ones at once.
  void store(std::uint64_t first, const Table& table);
  /// Adds rows, whose words it overwrites.
  void append(Word* words, size_t count);

 private:
  size_t row_bytes() const { return columns_ * width_ * word_bytes_; }
  void store_cells(std::uint64_t first, Word* words, size_t count);

  size_t columns_;
  size_t width_;
  size_t word_bytes_;
  Spool spool_;
};

/// Readers and writers convert about so many words at a time, which stay in the cache.
inline constexpr size_t chunk_words = size_t{1} << 13;

/// Extends `count` little-endian integers of 1, 2, 4 or 8 bytes to words.
void widen(Word* out, const char* bytes, size_t item_bytes, bool is_signed, size_t count);

}  // namespace mpeval
