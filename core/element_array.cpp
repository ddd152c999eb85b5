#include "core/element_array.hpp"

#include <algorithm>

namespace mpeval {
namespace {

template <class To, class From>
void copy_elements(To* to, size_t to_stride, const From* from, size_t from_stride, size_t count, size_t width) {
  if (to_stride == 1 && from_stride == 1) {
    for (size_t i = 0; i < count * width; ++i) to[i] = static_cast<To>(from[i]);
    return;
  }
  for (size_t word = 0; word < width; ++word) {
    for (size_t i = 0; i < count; ++i) {
      to[i * to_stride * width + word] = static_cast<To>(from[i * from_stride * width + word]);
    }
  }
}

}  // namespace

ElementArray::ElementArray(const RingSpec& ring, size_t size) : ElementArray(ring.width(), ring.word_bytes(), size) {}

ElementArray::ElementArray(size_t width, size_t word_bytes, size_t size)
    : size_(size), width_(width), word_bytes_(word_bytes), data_(saturating_multiply(size, width * word_bytes)) {}

ElementArray ElementArray::zeros(const RingSpec& ring, size_t size) {
  ElementArray array(ring, size);
  std::fill_n(array.data_.data(), array.bytes(), 0);
  return array;
}

ElementArray ElementArray::from_words(const RingSpec& ring, const Word* words, size_t size) {
  ElementArray array(ring, size);
  array.store(words, 0, size);
  return array;
}

bool ElementArray::has(size_t first, size_t count, size_t stride) const {
  return count == 0 || first + (count - 1) * stride < size_;
}

bool ElementArray::has(std::span<const std::uint32_t> indices, size_t first, size_t stride) const {
  return indices.empty() || first + std::ranges::max(indices) * stride < size_;
}

void ElementArray::load(Word* out, size_t first, size_t count, size_t stride) const {
  MPEVAL_ASSERT(has(first, count, stride));
  with_unsigned_type(word_bytes_, [&]<class Narrow>(Narrow) {
    copy_elements(out, 1, reinterpret_cast<const Narrow*>(data_.data()) + first * width_, stride, count, width_);
  });
}

void ElementArray::store(const Word* in, size_t first, size_t count, size_t stride) {
  MPEVAL_ASSERT(has(first, count, stride));
  with_unsigned_type(word_bytes_, [&]<class Narrow>(Narrow) {
    copy_elements(reinterpret_cast<Narrow*>(data_.data()) + first * width_, stride, in, 1, count, width_);
  });
}

void ElementArray::gather(Word* out, std::span<const std::uint32_t> indices, size_t first, size_t stride) const {
  MPEVAL_ASSERT(has(indices, first, stride));
  with_unsigned_type(word_bytes_, [&, width = width_]<class Narrow>(Narrow) {
    const Narrow* from = reinterpret_cast<const Narrow*>(data_.data()) + first * width;
    for (size_t word = 0; word < width; ++word) {
      for (size_t i = 0; i < indices.size(); ++i) out[i * width + word] = from[indices[i] * stride * width + word];
    }
  });
}

void ElementArray::scatter(const Word* in, std::span<const std::uint32_t> indices, size_t first, size_t stride) {
  MPEVAL_ASSERT(has(indices, first, stride));
  with_unsigned_type(word_bytes_, [&, width = width_]<class Narrow>(Narrow) {
    Narrow* to = reinterpret_cast<Narrow*>(data_.data()) + first * width;
    for (size_t word = 0; word < width; ++word) {
      for (size_t i = 0; i < indices.size(); ++i) to[indices[i] * stride * width + word] = in[i * width + word];
    }
  });
}

void ElementArray::copy(size_t place, const ElementArray& from, size_t first, size_t count) {
  MPEVAL_ASSERT(has(place, count, 1) && from.has(first, count, 1));
  const size_t element = width_ * word_bytes_;
  std::copy_n(from.data_.data() + first * element, count * element, data_.data() + place * element);
}

ElementArray ElementArray::part(size_t first, size_t count) const {
  ElementArray result(width_, word_bytes_, count);
  result.copy(0, *this, first, count);
  return result;
}

bool ElementArray::operator==(const ElementArray& other) const {
  return std::equal(data_.data(), data_.data() + bytes(), other.data_.data(), other.data_.data() + other.bytes());
}

std::vector<Word> words_of(const ElementArray& elements) {
  std::vector<Word> words(elements.size() * elements.width());
  elements.load(words.data(), 0, elements.size());
  return words;
}

}  // namespace mpeval
