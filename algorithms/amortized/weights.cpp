#include "algorithms/amortized/weights.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/sizes.hpp"

namespace mpeval::amortized {

bool Weight::is_admissible() const {
  size_t bits = 0;
  for (const std::uint64_t factor : factors) bits += std::countr_zero(factor);
  return bits % size() == 0;
}

std::uint64_t Weight::degree(const std::uint32_t* exponents) const {
  return std::inner_product(factors.begin(), factors.end(), exponents, std::uint64_t{0});
}

std::vector<std::uint64_t> Weight::monomial_counts(std::uint64_t most_degree) const {
  std::vector<std::uint64_t> counts(most_degree + 1, 1);
  for (const std::uint64_t factor : factors) {
    for (std::uint64_t d = factor; d <= most_degree; ++d) counts[d] = saturating_add(counts[d], counts[d - factor]);
  }
  return counts;
}

Owner find_owner(Monomial monomial) {
  struct Share {
    size_t variable;
    int logarithm;
    /// The weight times the exponent, which is exact.
    double degree;
  };
  std::vector<Share> shares;
  shares.reserve(monomial.size());
  for (const Power& power : monomial) shares.push_back({power.variable, 0, static_cast<double>(power.exponent)});

  // Halving one share and doubling another lowers their sum if they differ by more than a factor 2. At exactly 2 the
  // sum stays, and the weights fall lexicographically if the halved share is the earlier one.
  while (true) {
    Share* largest = &*std::ranges::max_element(shares, {}, &Share::degree);
    Share* least = &*std::ranges::min_element(shares.rbegin(), shares.rend(), {}, &Share::degree);
    if (largest->degree < 2 * least->degree || (largest->degree == 2 * least->degree && largest > least)) break;
    *largest = {largest->variable, largest->logarithm - 1, largest->degree / 2};
    *least = {least->variable, least->logarithm + 1, least->degree * 2};
  }

  std::ranges::sort(shares, {}, [](const Share& share) { return std::pair(share.logarithm, share.variable); });
  Owner owner{{std::vector<size_t>(shares.size()), std::vector<std::uint64_t>(shares.size())}, 0};
  for (size_t i = 0; i < shares.size(); ++i) {
    owner.weight.variables[i] = shares[i].variable;
    owner.weight.factors[i] = std::uint64_t{1} << (shares[i].logarithm - shares[0].logarithm);
    owner.degree += shares[i].degree;
  }
  return owner;
}

}  // namespace mpeval::amortized
