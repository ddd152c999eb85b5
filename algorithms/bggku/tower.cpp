#include "algorithms/bggku/tower.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/multimodular/crt.hpp"
#include "algebra/multimodular/remainders.hpp"
#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"

namespace mpeval::bggku {
namespace {

using namespace multimodular;

/// Steps 3 and 9 of Algorithm 4, around a stage that evaluates the derivatives.
class FromDerivatives final : public Stage {
 public:
  FromDerivatives(const Box& f, const Radix& radix, const Context& context, OwnedStage derivatives)
      : ring_(f.ring),
        radix_(radix),
        context_(context),
        polynomials_(f.polynomials()),
        sum_(f.extent.degrees, radix.order),
        derivatives_(std::move(derivatives)) {}

  Table evaluate(const Table& points, Counts& counts) const override {
    const Table at_near =
        derivatives_->evaluate(Divisor(radix_.base).reduce(points, ring_, context_.settings.threads), counts);
    const auto load = [&](Word* rows, const Word* /*near*/, size_t first, size_t count) {
      for (size_t j = 0; j < at_near.columns; ++j)
        at_near.load_column(rows + j * count * ring_.width(), j, first, count);
    };
    return sum_from_remainders(ring_, radix_, sum_, polynomials_, points, context_, load);
  }

 private:
  RingSpec ring_;
  Radix radix_;
  const Context& context_;
  size_t polynomials_;
  TaylorSum sum_;
  OwnedStage derivatives_;
};

struct Factor {
  double base;
  size_t exponent;
};

/// n > 1 as a power of the least base below 2^32 that has no factor below 1024. The base is infinite if there is none.
Factor as_power(const NTL::ZZ& n) {
  const double bits = NTL::log(n) / std::log(2.0);
  for (auto exponent = static_cast<size_t>(bits / 10); exponent > 0 && bits / exponent < 32; --exponent) {
    const double root = std::round(std::exp2(bits / exponent));
    const bool close = std::abs(std::log2(root) * exponent - bits) < 1e-13 * bits;
    if (close && NTL::power(NTL::ZZ(static_cast<long>(root)), exponent) == n) return {root, exponent};
  }
  return {HUGE_VAL, 1};
}

std::vector<Factor> coprime_factors(NTL::ZZ n) {
  const NtlLock lock;
  std::vector<Factor> factors;
  for (long p = 2; p < 1024 && p <= n; p += p == 2 ? 1 : 2) {
    size_t exponent = 0;
    for (; n % p == 0; n /= p) ++exponent;
    if (exponent > 0) factors.push_back({static_cast<double>(p), exponent});
  }
  if (NTL::IsOne(n) == 0) factors.push_back(as_power(n));
  return factors;
}

}  // namespace

OwnedStage by_prime_powers(Box f, const Radix& radix, std::uint64_t depth, const Context& context) {
  if (depth == 0) return by_grid(f, radix, context);
  const size_t m = f.extent.variables();
  const double base_bits = residue_bits(radix.base);
  const double value_bits = f.extent.value_bits(residue_bits(f.ring.characteristic), base_bits);
  const auto modulo_powers = [&](Box g) {
    return by_remainders(std::move(g), value_bits, {.exponent = m}, context, [=, &context](Box g_mod_power, Word p) {
      return by_derivatives(std::move(g_mod_power), {{p}, order_modulo(p, base_bits, m)}, depth - 1, context);
    });
  };
  if (radix.order == 1) return modulo_powers(std::move(f));
  return std::make_unique<FromDerivatives>(f, radix, context,
                                           modulo_powers(hasse_derivatives(f, radix.order, context)));
}

OwnedStage by_derivatives(Box f, const Radix& radix, std::uint64_t depth, const Context& context) {
  const bool has_derivatives = radix.order > 1 && f.extent.total_degree > 0;
  return with_step("derivatives", has_derivatives, by_prime_powers(std::move(f), radix, depth, context));
}

std::vector<Radix> radices(const RingSpec& ring) {
  std::vector<Radix> found;
  const std::vector<Factor> factors =
      ring.is_field ? std::vector<Factor>() : coprime_factors(to_integer(ring.characteristic));
  size_t highest = 1;
  for (const Factor& factor : factors) highest = std::max(highest, factor.exponent);
  for (size_t order = highest; order > 1; --order) {
    double base = 1;
    for (const Factor& factor : factors) base *= std::pow(factor.base, ceil_divide(factor.exponent, order));
    if (base >= 0x1p32) break;
    const auto whole = static_cast<Word>(std::llround(base));
    if (!found.empty() && found.back().base[0] == whole) found.pop_back();
    found.push_back({{whole}, order});
  }
  found.push_back({ring.characteristic, 1});
  return found;
}

}  // namespace mpeval::bggku
