#include "formats/spooled_rows.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

namespace mpeval {
namespace {

static_assert(std::endian::native == std::endian::little, "items are copied as they lie");

template <class Item>
void widen_from(Word* out, const char* bytes, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    Item item;
    std::memcpy(&item, bytes + i * sizeof(Item), sizeof(Item));
    out[i] = static_cast<std::conditional_t<std::is_signed_v<Item>, std::int64_t, Word>>(item);
  }
}

}  // namespace

void widen(Word* out, const char* bytes, size_t item_bytes, bool is_signed, size_t count) {
  if (item_bytes == 1) (is_signed ? widen_from<std::int8_t> : widen_from<std::uint8_t>)(out, bytes, count);
  if (item_bytes == 2) (is_signed ? widen_from<std::int16_t> : widen_from<std::uint16_t>)(out, bytes, count);
  if (item_bytes == 4) (is_signed ? widen_from<std::int32_t> : widen_from<std::uint32_t>)(out, bytes, count);
  if (item_bytes == 8) widen_from<Word>(out, bytes, count);
}

SpooledRows::SpooledRows(const RingSpec& ring, size_t columns, SpoolRoom room, std::string what)
    : columns_(columns), width_(ring.width()), word_bytes_(ring.word_bytes()), spool_(room, std::move(what)) {}

void SpooledRows::load(Table& table, size_t place, std::uint64_t first, size_t count) const {
  const size_t cells = count * columns_;
  const size_t capacity = std::min(cells, ceil_divide(chunk_words, width_));
  Buffer<char> bytes(capacity * width_ * word_bytes_);
  Buffer<Word> words(capacity * width_);
  for (size_t done = 0; done < cells; done += capacity) {
    const size_t size = std::min(capacity, cells - done);
    spool_.read(first * row_bytes() + done * width_ * word_bytes_, bytes.data(), size * width_ * word_bytes_);
    widen(words.data(), bytes.data(), word_bytes_, false, size * width_);
    table.cells.store(words.data(), place * columns_ + done, size);
  }
}

void SpooledRows::store(std::uint64_t first, const Table& table) {
  const size_t cells = table.rows * columns_;
  const size_t capacity = std::min(cells, ceil_divide(chunk_words, width_));
  Buffer<Word> words(capacity * width_);
  for (size_t done = 0; done < cells; done += capacity) {
    const size_t size = std::min(capacity, cells - done);
    table.cells.load(words.data(), done, size);
    store_cells(first * columns_ + done, words.data(), size);
  }
}

void SpooledRows::append(Word* words, size_t count) {
  const std::uint64_t first = rows();
  grow(count);
  store_cells(first * columns_, words, count * columns_);
}

/// Narrows in place: a whole word that is written at its narrow place ends before the next one that is read.
void SpooledRows::store_cells(std::uint64_t first, Word* words, size_t count) {
  char* bytes = reinterpret_cast<char*>(words);
  const size_t step = word_bytes_;
  const size_t size = count * width_;
  for (size_t i = 0; i < size && step < sizeof(Word); ++i) std::memmove(bytes + i * step, words + i, sizeof(Word));
  spool_.write(first * width_ * step, {bytes, size * step});
}

}  // namespace mpeval
