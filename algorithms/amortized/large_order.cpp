#include "algorithms/amortized/large_order.hpp"

#include <numeric>
#include <string>

#include "core/sizes.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

using Element = std::vector<Word>;

Element power(const Arithmetic& field, Element a, std::uint64_t exponent) {
  field.power(a.data(), a.data(), exponent);
  return a;
}

/// The order of a, or `most` if that is less.
std::uint64_t order_up_to(const Arithmetic& field, const Element& a, std::uint64_t most) {
  std::uint64_t order = 1;
  for (Element b = a; order < most && !field.is_one(b.data()); ++order) field.multiply(b.data(), b.data(), a.data(), 1);
  return order;
}

/// The largest divisor of n all of whose primes divide `primes`.
std::uint64_t part_on(std::uint64_t n, std::uint64_t primes) {
  std::uint64_t part = 1;
  for (std::uint64_t common = 0; (common = std::gcd(n / part, primes)) != 1;) part *= common;
  return part;
}

}  // namespace

std::vector<Word> element_of_large_order(const Arithmetic& field, std::uint64_t order) {
  if (!field.is_field() || field.size() <= order) {
    throw LimitError("an element of order " + std::to_string(order) + " needs a field with more elements than that");
  }
  // g has order m, and each element so far is a root of x^m - 1. So m reaches `order` before the elements run out.
  Element g(field.one(), field.one() + field.width());
  Element a(field.width());
  for (std::uint64_t m = 1, index = 1; m < order; ++index) {
    field.element_at(a.data(), index);
    if (field.is_one(power(field, a, m).data())) continue;
    const std::uint64_t e = order_up_to(field, a, order);
    if (e == order) return a;
    // Coprime divisors of e and m whose product is their least common multiple.
    const std::uint64_t of_e = part_on(e, e / std::gcd(e, m));
    const std::uint64_t of_m = m / std::gcd(m, of_e);
    field.multiply(g.data(), power(field, a, e / of_e).data(), power(field, g, m / of_m).data(), 1);
    m = saturating_multiply(of_e, of_m);
  }
  return g;
}

}  // namespace mpeval
