#include <algorithm>
#include <initializer_list>
#include <utility>

#include "algebra/rings/integers.hpp"
#include "api/arrays.hpp"
#include "api/extend/call.hpp"
#include "formats/place.hpp"

namespace mpeval::extend {
namespace {

size_t width_of(const Ring& ring) { return Internals::codec(ring).width(); }
Word* data(Array& array) { return Access::words(array).data(); }
const Word* data(const Array& array) { return Access::words(array).data(); }

void check_same_ring(const Array& a, const Array& b) {
  if (a.ring() == b.ring()) return;
  throw InputError("one array is over " + a.ring().name() + ", and another over " + b.ring().name());
}

void check_within(size_t size, size_t first, size_t count, size_t step) {
  if (count == 0 ? first <= size : saturating_add(first, saturating_multiply(count - 1, step)) < size) return;
  throw InputError("a slice of " + count_of(count, "element") + " from position " + std::to_string(first) +
                   " in steps of " + std::to_string(step) + " does not lie in an array of " + std::to_string(size));
}

/// Steps are in elements.
void copy_elements(Word* out, size_t out_step, const Word* in, size_t in_step, size_t count, size_t width) {
  if (out_step == 1 && in_step == 1) {
    std::copy_n(in, count * width, out);
    return;
  }
  for (size_t i = 0; i < count; ++i) std::copy_n(in + i * in_step * width, width, out + i * out_step * width);
}

/// Gives `a` the size of the result.
size_t widen(Array& a, std::initializer_list<const Array*> others) {
  for (const Array* other : others) {
    check_same_ring(a, *other);
    if (other->size() == a.size() || other->size() == 1) continue;
    if (a.size() != 1) {
      throw InputError("one array has " + count_of(a.size(), "element") + ", and another " +
                       std::to_string(other->size()) + "; they must have one size, or a single element");
    }
    a = a.slice(0, other->size(), 0);
  }
  return a.size();
}

Operand operand(const Array& array) { return array.size() == 1 ? single(data(array)) : each(data(array)); }

Array combine(Array a, const Array& b, decltype(&Arithmetic::add) operation) {
  const size_t size = widen(a, {&b});
  if (b.size() != size) return combine(std::move(a), b.slice(0, size, 0), operation);
  if (size != 0) (*Call::tools(a.ring())->arithmetic.*operation)(data(a), data(a), data(b), size);
  return a;
}

/// With its leading zeros, up to `size` coefficients.
Array padded(const Ring& ring, const UnivariatePolynomial& f, size_t size) {
  Array array(ring, size);
  std::ranges::copy(f.words(), data(array));
  return array;
}

}  // namespace

Array::Array(const Ring& ring, size_t size, std::int64_t integer) : ring_(ring) {
  // Asking for the limit takes longer than making a short array.
  constexpr size_t always_fits = 1 << 20;
  const size_t width = width_of(ring);
  if (size > always_fits / width) check_room(ring, static_cast<double>(size), "the elements of an array");
  words_.resize(size * width);
  if (integer == 0 || size == 0) return;
  const NtlLock lock;
  Internals::codec(ring).from_integer(words_.data(), NTL::conv<NTL::ZZ>(static_cast<long>(integer)));
  copy_elements(words_.data() + width, 1, words_.data(), 0, size - 1, width);
}

Array Array::from_packed(const Ring& ring, std::span<const std::uint64_t> integers) {
  const ElementCodec& codec = Internals::codec(ring);
  const size_t words = ring.words();
  Array array(ring, count_integers(integers, words));
  const std::vector<Word> order = to_words(codec.order());
  for (size_t i = 0; i < array.size(); ++i) {
    const auto integer = integers.subspan(i * words, words);
    const bool is_reduced = order.size() > words || std::lexicographical_compare(integer.rbegin(), integer.rend(),
                                                                                 order.rbegin(), order.rend());
    if (!is_reduced || !codec.unpack(data(array) + i * codec.width(), integer)) {
      throw InputError("packed integer " + std::to_string(i) + " is not below the number of elements of " +
                       ring.name());
    }
  }
  return array;
}

std::vector<std::uint64_t> Array::to_packed() const {
  return pack_array(ring_, ElementArray::from_words(Internals::core(ring_), words_.data(), size()));
}

// NOLINTNEXTLINE(performance-move-constructor-init): the other array keeps its ring.
Array::Array(Array&& other) noexcept : ring_(other.ring_), words_(std::exchange(other.words_, {})) {}

Array& Array::operator=(Array&& other) noexcept {
  ring_ = other.ring_;
  words_ = std::exchange(other.words_, {});
  return *this;
}

size_t Array::size() const { return words_.size() / width_of(ring_); }

Array Array::slice(size_t first, size_t count, size_t step) const {
  check_within(size(), first, count, step);
  const size_t width = width_of(ring_);
  Array part(ring_, count);
  copy_elements(data(part), 1, words_.data() + first * width, step, count, width);
  return part;
}

void Array::set(size_t first, const Array& part, size_t step) {
  if (&part == this) return set(first, Array(part), step);
  check_same_ring(*this, part);
  check_within(size(), first, part.size(), step);
  const size_t width = width_of(ring_);
  copy_elements(words_.data() + first * width, step, data(part), 1, part.size(), width);
}

Array operator+(Array a, const Array& b) { return combine(std::move(a), b, &Arithmetic::add); }

Array operator-(Array a, const Array& b) { return combine(std::move(a), b, &Arithmetic::subtract); }

Array operator*(Array a, const Array& b) {
  const Array zero(a.ring(), 1);
  return multiply_add(std::move(a), b, zero);
}

Array multiply_add(Array a, const Array& b, const Array& c) {
  const size_t size = widen(a, {&b, &c});
  if (size != 0) Call::tools(a.ring())->arithmetic->multiply_add(data(a), data(a), operand(b), operand(c), size);
  return a;
}

std::optional<Array> inverse(Array a) {
  if (!Call::tools(a.ring())->arithmetic->invert_all(data(a), a.size())) return std::nullopt;
  return a;
}

Array multiply_polynomials(const Array& f, const Array& g) {
  check_same_ring(f, g);
  if (f.size() == 0 || g.size() == 0) return Array(f.ring(), 0);
  const std::shared_ptr<Tools> tools = Call::tools(f.ring());
  PolynomialRing& ring = tools->polynomials;
  return padded(f.ring(), ring.multiply(ring.polynomial(Access::words(f)), ring.polynomial(Access::words(g))),
                f.size() + g.size() - 1);
}

Division divide_polynomials(const Array& f, const Array& g) {
  check_same_ring(f, g);
  const std::shared_ptr<Tools> tools = Call::tools(f.ring());
  PolynomialRing& ring = tools->polynomials;
  const UnivariatePolynomial trimmed = ring.polynomial(Access::words(g));
  auto divisor = trimmed.size() == g.size() ? ring.divisor(trimmed) : std::nullopt;
  if (!divisor) throw InputError("a polynomial to divide by must end in a unit of " + g.ring().name());
  const auto [quotient, remainder] = ring.divide(ring.polynomial(Access::words(f)), *divisor);
  const size_t degree = g.size() - 1;
  return {padded(f.ring(), quotient, f.size() - std::min(f.size(), degree)), padded(f.ring(), remainder, degree)};
}

}  // namespace mpeval::extend
