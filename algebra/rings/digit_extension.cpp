#include "algebra/rings/digit_extension.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/primes.hpp"
#include "core/buffer.hpp"
#include "core/hash.hpp"

namespace mpeval {
namespace {

constexpr size_t elements_at_once = 128;

/// Transposes a matrix whose entries are `width` words.
void transpose(Word* out, const Word* in, size_t rows, size_t columns, size_t width) {
  for (size_t word = 0; word < width; ++word) {
    for (size_t i = 0; i < rows; ++i) {
      for (size_t j = 0; j < columns; ++j) out[(j * rows + i) * width + word] = in[(i * columns + j) * width + word];
    }
  }
}

/// For a prime degree e over a field of q elements: m divides a^(q^e) - a, and does not split into linear factors.
bool is_irreducible(const DigitExtension& ring) {
  std::vector<Word> generator(ring.width());
  ring.element_at(generator.data(), ring.base().size());
  std::vector<Word> conjugate = generator;
  for (size_t i = 1; i <= ring.degree(); ++i) {
    ring.power(conjugate.data(), conjugate.data(), ring.base().size());
    if (conjugate == generator) return i == ring.degree();
  }
  return false;
}

}  // namespace

void DigitExtension::to_planes(Word* planes, const Word* in, size_t n) const {
  transpose(planes, in, n, degree(), base().width());
}

void DigitExtension::from_planes(Word* out, const Word* planes, size_t n) const {
  transpose(out, planes, degree(), n, base().width());
}

double DigitExtension::multiply_seconds(double n) const {
  const double runs = std::ceil(n / elements_at_once);
  const double calls = static_cast<double>(degree()) * degree() + reduction_calls();
  const Costs& cost = costs(isa());
  // Both are fitted: a run's allocation and fills, and the transposition of a word to planes and back.
  const double per_run = 10 * cost.call;
  const double per_word = cost.call / 4;
  return runs * (per_run + calls * base().multiply_seconds(n / std::max(runs, 1.0))) + n * width() * per_word;
}

void DigitExtension::add_elements(Word* out, const Word* a, const Word* b, size_t n) const {
  base().add(out, a, b, n * degree());
}

void DigitExtension::subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const {
  base().subtract(out, a, b, n * degree());
}

void DigitExtension::multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const {
  const size_t e = degree();
  Buffer<Word> scratch(4 * std::min(n, elements_at_once) * width());
  for (size_t first = 0; first < n; first += elements_at_once) {
    const size_t count = std::min(elements_at_once, n - first);
    const size_t offset = first * width();
    const size_t plane = count * base().width();
    Word* left = scratch.data();
    Word* right = left + e * plane;
    Word* sum = right + e * plane;
    to_planes(left, a + offset, count);
    if (b.step != 0) to_planes(right, b.data + offset, count);
    if (c.step != 0) to_planes(sum, c.data + offset, count);
    for (size_t i = 0; i < e && c.step == 0; ++i) base().fill(sum + i * plane, c.data + i * base().width(), count);
    std::fill_n(sum + e * plane, (e - 1) * plane, 0);

    for (size_t j = 0; j < e; ++j) {
      const Operand digit = b.step != 0 ? each(right + j * plane) : single(b.data + j * base().width());
      if (b.step == 0 || count == 1) {
        // One factor serves all the planes, so they are one array.
        if (base().is_zero(digit.data)) continue;
        base().multiply_add(sum + j * plane, left, single(digit.data), each(sum + j * plane), e * count);
        continue;
      }
      for (size_t i = 0; i < e; ++i) {
        base().multiply_add(sum + (i + j) * plane, left + i * plane, digit, each(sum + (i + j) * plane), count);
      }
    }
    reduce_planes(out + offset, sum, count);
  }
}

SharedArithmetic extend_field(const SharedArithmetic& field, std::uint64_t size) {
  const CountedAs set_up(0);
  long degree = 2;
  while (std::pow(field->size(), degree) < size || !is_small_prime(degree)) ++degree;
  std::vector<Word> tail(degree * field->width());
  // About one monic polynomial in `degree` is irreducible.
  for (Word counter = 0;;) {
    for (long i = 0; i < degree; ++i) field->element_at(&tail[i * field->width()], scramble(++counter) % field->size());
    auto candidate = std::make_shared<DigitExtension>(field, tail, true);
    if (is_irreducible(*candidate)) return candidate;
  }
}

ElementArray change_width(const ElementArray& elements, size_t width) {
  ElementArray changed(width, elements.word_bytes(), elements.size());
  std::vector<Word> words(std::max(width, elements.width()));
  for (size_t i = 0; i < elements.size(); ++i) {
    checkpoint_at_step(i);
    elements.load(words.data(), i);
    changed.store(words.data(), i);
  }
  return changed;
}

}  // namespace mpeval
