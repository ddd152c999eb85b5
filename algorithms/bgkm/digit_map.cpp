#include "algorithms/bgkm/digit_map.hpp"

#include <algorithm>

#include "algebra/rings/integers_modulo.hpp"
#include "core/buffer.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {

DigitMap::DigitMap(const RingSpec& from, size_t inputs, const RingSpec& to, size_t outputs, const ElementList& images,
                   Isa isa)
    : inputs_(inputs), outputs_(outputs), in_width_(from.width()), out_width_(to.width()) {
  const size_t rows = inputs * from.degree();
  const size_t columns = outputs * to.degree();
  if (!from.is_binary()) {
    ElementList cells(images.size());
    for (size_t i = 0; i < rows; ++i) copy_rows(&cells[i], rows, &images[i * columns], 1, columns, 1);
    matrix_ = matrix_map(modular_arithmetic(from.characteristic, true, isa), columns, rows, cells.data());
    return;
  }
  nibbles_ = ceil_divide(from.degree(), 4);
  const size_t words = outputs * out_width_;
  sums_.resize(inputs * nibbles_ * words * 16);
  for (size_t i = 0; i < images.size(); ++i) {
    if (images[i] == 0) continue;
    const size_t in_bit = i / columns % from.degree();
    const size_t out_bit = i % to.degree();
    const size_t nibble = i / columns / from.degree() * nibbles_ + in_bit / 4;
    Word* sums = &sums_[(nibble * words + i % columns / to.degree() * out_width_ + out_bit / 64) * 16];
    for (Word value = 0; value < 16; ++value) sums[value] ^= (value >> in_bit % 4 & 1) << out_bit % 64;
  }
}

void DigitMap::add_nibbles(Word* out, const Word* in, size_t n) const {
  const size_t in_width = in_width_;
  const size_t out_width = out_width_;
  const Word* sums = sums_.data();
  for (size_t row = 0; row < inputs_ * nibbles_; ++row) {
    const Word* from = in + row / nibbles_ * n * in_width + row % nibbles_ / 16;
    const size_t shift = row % nibbles_ % 16 * 4;
    for (size_t word = 0; word < outputs_ * out_width; ++word, sums += 16) {
      if ((sums[1] | sums[2] | sums[4] | sums[8]) == 0) continue;
      Word* to = out + word / out_width * n * out_width + word % out_width;
      for (size_t i = 0; i < n; ++i) to[i * out_width] ^= sums[from[i * in_width] >> shift & 15];
      operation_count += n;
      checkpoint(n);
    }
  }
}

void DigitMap::apply(Word* out, const Word* in, size_t n) const {
  if (nibbles_ != 0) {
    std::fill_n(out, outputs_ * n * out_width_, 0);
    return add_nibbles(out, in, n);
  }
  Buffer<Word> planes((matrix_.inputs + matrix_.outputs) * n);
  for (size_t i = 0; i < matrix_.inputs; ++i)
    copy_rows(&planes[i * n], 1, in + i / in_width_ * n * in_width_ + i % in_width_, in_width_, n, 1);
  Word* result = planes.data() + (matrix_.start ? matrix_.inputs * n : 0);
  if (matrix_.start) matrix_.start()(result, planes.data(), n);
  for (size_t i = 0; i < matrix_.outputs; ++i)
    copy_rows(out + i / out_width_ * n * out_width_ + i % out_width_, out_width_, result + i * n, 1, n, 1);
}

}  // namespace mpeval
