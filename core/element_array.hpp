#pragma once

#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/ring_spec.hpp"

namespace mpeval {

/// Stored ring elements. Each word is narrowed to RingSpec::word_bytes(), so an element of GF(31) takes one byte.
/// Threads may store to different elements at once.
class ElementArray {
 public:
  ElementArray() = default;
  /// The elements start uninitialised.
  ElementArray(const RingSpec& ring, size_t size);
  /// For a ring that has no RingSpec, such as an extension of an extension.
  ElementArray(size_t width, size_t word_bytes, size_t size);
  static ElementArray zeros(const RingSpec& ring, size_t size);
  static ElementArray from_words(const RingSpec& ring, const Word* words, size_t size);

  size_t size() const { return size_; }
  /// Words per element.
  size_t width() const { return width_; }
  size_t word_bytes() const { return word_bytes_; }
  size_t bytes() const { return size_ * width_ * word_bytes_; }

  /// Copies out the `count` elements at first, first + stride, ...
  void load(Word* out, size_t first, size_t count = 1, size_t stride = 1) const;
  /// The converse of load(). The elements must be reduced.
  void store(const Word* in, size_t first, size_t count = 1, size_t stride = 1);
  /// The same for the elements at first + stride * i, for each of the indices i.
  void gather(Word* out, std::span<const std::uint32_t> indices, size_t first, size_t stride) const;
  void scatter(const Word* in, std::span<const std::uint32_t> indices, size_t first, size_t stride);

  /// Sets `count` elements from number `place` on to those of an array of the same ring from `first` on.
  void copy(size_t place, const ElementArray& from, size_t first, size_t count);
  /// A copy of `count` elements from `first` on.
  ElementArray part(size_t first, size_t count) const;

  bool operator==(const ElementArray& other) const;

 private:
  bool has(size_t first, size_t count, size_t stride) const;
  bool has(std::span<const std::uint32_t> indices, size_t first, size_t stride) const;

  size_t size_ = 0;
  size_t width_ = 1;
  size_t word_bytes_ = 1;
  Buffer<unsigned char> data_;
};

/// The elements end to end.
std::vector<Word> words_of(const ElementArray& elements);

/// Elements in rows, one after another: a row per point, and a column per variable or per polynomial.
struct Table {
  size_t rows = 0;
  size_t columns = 0;
  ElementArray cells;

  Table() = default;
  /// The cells start uninitialised.
  Table(const RingSpec& ring, size_t row_count, size_t column_count)
      : rows(row_count), columns(column_count), cells(ring, saturating_multiply(row_count, column_count)) {}
  /// With words as narrow as those of `like`, and `width` of them per element.
  Table(const ElementArray& like, size_t width, size_t row_count, size_t column_count)
      : rows(row_count),
        columns(column_count),
        cells(width, like.word_bytes(), saturating_multiply(row_count, column_count)) {}

  void load_column(Word* out, size_t column, size_t first_row, size_t count) const {
    MPEVAL_ASSERT(column < columns && first_row + count <= rows);
    cells.load(out, first_row * columns + column, count, columns);
  }
  void store_column(const Word* in, size_t column, size_t first_row, size_t count) {
    MPEVAL_ASSERT(column < columns && first_row + count <= rows);
    cells.store(in, first_row * columns + column, count, columns);
  }

  bool operator==(const Table& other) const = default;
};

}  // namespace mpeval
