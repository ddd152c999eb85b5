#include "algebra/univariate/cosets.hpp"

#include <algorithm>

#include "algebra/rings/primes.hpp"
#include "algebra/univariate/nodes.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

bool power_is_one(const Arithmetic& ring, const Word* base, size_t exponent) {
  ElementList power(ring.width());
  ring.power(power.data(), base, exponent);
  return ring.is_one(power.data());
}

}  // namespace

std::optional<Coset> find_coset(const Arithmetic& ring, const ElementList& nodes) {
  const size_t width = ring.width();
  const size_t count = nodes.size() / width;
  if (!ring.is_field() || count < 3) return std::nullopt;
  size_t zero = Coset::none;
  for (size_t i = 0; i < count; ++i) {
    if (!ring.is_zero(&nodes[i * width])) continue;
    if (zero != Coset::none) return std::nullopt;
    zero = i;
  }
  const size_t order = zero == Coset::none ? count : count - 1;
  const Word* shift = &nodes[zero == 0 ? width : 0];
  Coset coset{order, {shift, shift + width}, ElementList(width), ElementList(width), ElementIndex(width), {}, zero};
  ring.power(coset.power.data(), shift, order);
  ring.invert(coset.inverse_power.data(), coset.power.data());
  ElementList ratios(nodes.size());
  ElementList inverse(width);
  ring.invert(inverse.data(), shift);
  ring.scale(ratios.data(), nodes.data(), inverse.data(), count);

  const std::vector<size_t> primes = prime_factors(order);
  const Word* root = nullptr;
  for (size_t i = 0; i < count && root == nullptr; ++i) {
    const Word* ratio = &ratios[i * width];
    if (i == zero) continue;
    if (!power_is_one(ring, ratio, order)) return std::nullopt;
    if (std::ranges::none_of(primes, [&](size_t p) { return power_is_one(ring, ratio, order / p); })) root = ratio;
  }
  if (root == nullptr) return std::nullopt;

  const ElementList powers = geometric_sequence(ring, ring.one(), root, order);
  for (size_t k = 0; k < order; ++k) {
    checkpoint(term_work);
    coset.roots.insert(&powers[k * width]);
  }
  coset.exponents.resize(count);
  std::vector<bool> taken(order);
  for (size_t i = 0; i < count; ++i) {
    if (i == zero) continue;
    checkpoint(term_work);
    const size_t k = coset.exponents[i] = coset.roots.find(&ratios[i * width]);
    if (k == ElementIndex::absent || taken[k]) return std::nullopt;
    taken[k] = true;
  }
  return coset;
}

}  // namespace mpeval
