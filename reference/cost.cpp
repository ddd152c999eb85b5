#include "reference/cost.hpp"

#include <NTL/lzz_p.h>
#include <algorithm>
#include <cmath>

namespace mpeval::reference {
namespace {

// The times are NTL's, in seconds, and all are fitted. They do not follow the table of our kernels' costs.

/// A product modulo a number of one word, and one of binary polynomials of one word.
constexpr double word_product = 6e-9;
constexpr double binary_product = 1.2e-7;
/// A product of long integers has a fixed part, and one per pair of words, with some more pairs per word.
constexpr double integer_call = 5e-8;
constexpr double word_pair = 1.5e-9;
constexpr double extra_words = 4;
/// In an extension: the set-up in products of digits, and the pairs of digits that cost as much as one of those.
constexpr double extension_setup = 6;
constexpr double pairs_per_product = 5;
/// The step from a term to the next.
constexpr double next_term = 1e-8;
/// Remembering a power, which gets slower, up to a limit, once there are more than the caches hold.
constexpr double cached_lookup = 5e-8;
constexpr double cached_powers = 5e4;
constexpr double worst_slowdown = 12;
/// Each bit of an exponent takes a squaring, and every other bit a product.
constexpr double products_per_bit = 1.5;
/// A node of the table of powers, and the allocation that a digit's word may have to itself.
constexpr double node_bytes = 64;
constexpr double word_bytes = 48;

double product_seconds(const RingSpec& ring) {
  const double words = ring.digit_words();
  const double degree = ring.degree();
  if (!ring.is_extension() && ring.digit_bits() < NTL_SP_NBITS) return word_product;
  if (ring.is_binary()) return binary_product * ring.width() * std::sqrt(ring.width());
  const double digit = integer_call + word_pair * words * (words + extra_words);
  return ring.is_extension() ? digit * (extension_setup + degree + degree * degree / pairs_per_product) : digit;
}

}  // namespace

double power_bytes(const RingSpec& ring) { return node_bytes + word_bytes * ring.degree() * ring.digit_words(); }

Estimate estimate(const Shape& shape) {
  const double terms = shape.terms();
  double factors = 0;
  double powers = 0;
  // Each variable's table is made and freed.
  double products = 2.0 * shape.variables();
  for (const double degree : shape.degrees()) {
    factors += degree / (degree + 1);
    powers += std::min(degree, terms);
    products += std::min(degree, terms) * products_per_bit * std::log2(degree + 1);
  }
  products += terms * (1 + std::min<double>(factors, shape.total_degree()));
  const double lookup = cached_lookup * std::clamp(powers / cached_powers, 1.0, worst_slowdown);
  return {shape.points * (products * product_seconds(shape.ring) + next_term * terms + lookup * powers),
          powers * power_bytes(shape.ring)};
}

}  // namespace mpeval::reference
