#include "algebra/derivatives/cell_array.hpp"

#include <algorithm>

namespace mpeval {

CellArray::CellArray(size_t width, size_t word_bytes, size_t cells, size_t entries)
    : width_(width),
      word_bytes_(word_bytes),
      cells_(cells),
      entries_(entries),
      data_(saturating_multiply(cells, entries * width * word_bytes)) {}

void CellArray::write_entries(const ElementArray& values, size_t first_cell, size_t first_entry, size_t count) {
  constexpr size_t run = 1024;
  const size_t words = count * width_;
  const size_t stride = entries_ * width_;
  const size_t cells = values.size() / count;
  const size_t step = ceil_divide(run, words);
  Buffer<Word> loaded(step * words);
  with_unsigned_type(word_bytes_, [&]<class Narrow>(Narrow) {
    Narrow* out = reinterpret_cast<Narrow*>(data_.data()) + first_cell * stride + first_entry * width_;
    for (size_t first = 0; first < cells; first += step) {
      const size_t taken = std::min(step, cells - first);
      values.load(loaded.data(), first * count, taken * count);
      const size_t joined = stride == words ? taken : 1;
      for (size_t i = 0; i < taken; i += joined)
        std::copy_n(&loaded[i * words], joined * words, out + (first + i) * stride);
    }
  });
}

void CellArray::write(const Word* rows, size_t first, size_t count) {
  with_unsigned_type(word_bytes_, [&, width = width_, entries = entries_]<class Narrow>(Narrow) {
    Narrow* out = reinterpret_cast<Narrow*>(data_.data()) + first * entries * width;
    for (size_t i = 0; i < count; ++i) {
      for (size_t entry = 0; entry < entries; ++entry) {
        for (size_t word = 0; word < width; ++word) *out++ = rows[(entry * count + i) * width + word];
      }
    }
  });
}

void CellArray::read(Word* out, std::span<const Word> cells) const {
  constexpr size_t line = 64;
  const size_t words = entries_ * width_;
  const size_t cell_bytes = words * word_bytes_;
  const size_t row = cells.size() * width_;
  // While one block of cells is copied, entry by entry, the next is on its way from memory.
  const size_t block = std::max<size_t>(8192 / std::max(cell_bytes, line), 8);
  with_unsigned_type(word_bytes_, [&, width = width_]<class Narrow>(Narrow) {
    const auto* data = reinterpret_cast<const Narrow*>(data_.data());
    for (size_t first = 0; first < cells.size(); first += block) {
      const size_t end = std::min(first + block, cells.size());
      for (size_t i = end; i < std::min(end + block, cells.size()); ++i) {
        for (size_t byte = 0; byte < cell_bytes; byte += line) __builtin_prefetch(&data_[cells[i] * cell_bytes + byte]);
      }
      for (size_t entry = 0; entry * width < words; ++entry) {
        for (size_t word = 0; word < width; ++word) {
          Word* to = out + entry * row + word;
          const Narrow* from = data + entry * width + word;
          for (size_t i = first; i < end; ++i) to[i * width] = from[cells[i] * words];
        }
      }
    }
  });
}

}  // namespace mpeval
