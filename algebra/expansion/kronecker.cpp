#include "algebra/expansion/kronecker.hpp"

#include <algorithm>
#include <bit>

#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"

namespace mpeval {
namespace {

/// A slot sums at most min(|a|, |b|) k products of two digits, where k is the ring's degree.
size_t slot_bytes(const RingSpec& ring, const SparseSum& a, const SparseSum& b) {
  return (2 * ring.digit_bits() + std::bit_width(std::min(a.size(), b.size()) * ring.degree()) + 7) / 8;
}

/// The number of exponents that each variable has in the product.
std::map<size_t, double> lengths_of(const SparseSum& a, const SparseSum& b) {
  std::map<size_t, double> lengths;
  for (const SparseSum* sum : {&a, &b}) {
    for (const auto& [variable, degree] : degrees_of(*sum)) lengths.try_emplace(variable, 1).first->second += degree;
  }
  return lengths;
}

}  // namespace

std::map<size_t, std::uint64_t> degrees_of(const SparseSum& sum) {
  std::map<size_t, std::uint64_t> degrees;
  for (size_t i = 0; i < sum.size(); ++i) {
    for (const auto& [variable, exponent] : sum.monomial(i)) degrees[variable] = std::max(degrees[variable], exponent);
  }
  return degrees;
}

double kronecker_bytes(const ElementCodec& codec, const SparseSum& a, const SparseSum& b) {
  double bytes = (2.0 * codec.ring().degree() - 1) * slot_bytes(codec.ring(), a, b);
  for (const auto& [variable, length] : lengths_of(a, b)) bytes *= length;
  return bytes;
}

SparseSum kronecker_product(const ElementCodec& codec, const SparseSum& a, const SparseSum& b) {
  const size_t degree = codec.ring().degree();
  const size_t slot = slot_bytes(codec.ring(), a, b);
  const size_t cell = (2 * degree - 1) * slot;
  const std::map<size_t, double> lengths = lengths_of(a, b);
  std::map<size_t, size_t> strides;
  size_t cells = 1;
  for (const auto& [variable, length] : lengths) {
    strides[variable] = cells;
    cells *= static_cast<size_t>(length);
  }

  const NtlLock lock;
  std::vector<unsigned char> bytes;
  const auto to_number = [&](const SparseSum& sum) {
    bytes.assign(cells * cell, 0);
    for (size_t i = 0; i < sum.size(); ++i) {
      checkpoint(cell);
      size_t at = 0;
      for (const auto& [variable, exponent] : sum.monomial(i)) at += exponent * strides[variable] * cell;
      for (size_t d = 0; d < degree; ++d)
        NTL::BytesFromZZ(&bytes[at + d * slot], codec.digit(sum.coefficient(i), d), slot);
    }
    return NTL::ZZFromBytes(bytes.data(), std::ssize(bytes));
  };
  const NTL::ZZ number = &a == &b ? NTL::sqr(to_number(a)) : to_number(a) * to_number(b);
  NTL::BytesFromZZ(bytes.data(), number, std::ssize(bytes));

  // A cell holds low + high a^k, where both parts have degree below k.
  const Element overflow = codec.power(codec.generator(), NTL::ZZ(static_cast<long>(degree)));
  SparseSum product(codec);
  Element low;
  Element high;
  NTL::ZZ digit;
  std::vector<Power> monomial;
  for (size_t position = 0; position < cells; ++position) {
    checkpoint(cell);
    const unsigned char* start = &bytes[position * cell];
    if (std::all_of(start, start + cell, [](unsigned char byte) { return byte == 0; })) continue;
    low.assign(codec.width(), 0);
    high.assign(codec.width(), 0);
    for (size_t d = 0; d < 2 * degree - 1; ++d) {
      NTL::ZZFromBytes(digit, start + d * slot, slot);
      digit %= codec.characteristic();
      codec.set_digit(d < degree ? low.data() : high.data(), d % degree, digit);
    }
    if (degree > 1) {
      codec.arithmetic().multiply(high.data(), high.data(), overflow.data(), 1);
      codec.arithmetic().add(low.data(), low.data(), high.data(), 1);
    }
    if (codec.is_zero(low.data())) continue;
    monomial.clear();
    size_t rest = position;
    for (const auto& [variable, length] : lengths) {
      if (const size_t exponent = rest % static_cast<size_t>(length)) monomial.push_back({variable, exponent});
      rest /= static_cast<size_t>(length);
    }
    product.add(monomial, low.data());
  }
  return product;
}

}  // namespace mpeval
