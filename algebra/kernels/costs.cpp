#include "algebra/kernels/costs.hpp"

#include <atomic>

namespace mpeval {
namespace {

/// Measured on one core of an AMD EPYC, Zen 3.
constexpr Costs baseline_costs{.call = 1e-08,
                               .narrow_product = 9e-10,
                               .middle_product = 3.6e-09,
                               .wide_product = 3.6e-09,
                               .long_product = 1.7e-09,
                               .binary_product = 6.2e-08,
                               .double_term = 1.4e-10,
                               .integer_term = 0,
                               .short_term = 0,
                               .word_term = 1.6e-08,
                               .byte_term = 8e-10,
                               .bit_term = 2.1e-10,
                               .butterfly = 7.2e-10,
                               .residue_term = 1e-09,
                               .prepared_term = 2.8e-08,
                               .fresh_byte = 8.9e-11};

/// Measured on one core of an AMD EPYC, Zen 3.
constexpr Costs avx2_costs{.call = 1e-08,
                           .narrow_product = 2.6e-10,
                           .middle_product = 8.5e-10,
                           .wide_product = 3.4e-09,
                           .long_product = 1.7e-09,
                           .binary_product = 2.7e-09,
                           .double_term = 5.2e-11,
                           .integer_term = 5.6e-11,
                           .short_term = 1.6e-11,
                           .word_term = 6.8e-10,
                           .byte_term = 2.2e-11,
                           .bit_term = 1e-10,
                           .butterfly = 1.9e-10,
                           .residue_term = 1.9e-10,
                           .prepared_term = 2.8e-08,
                           .fresh_byte = 8.9e-11};

/// Measured on one core of an AMD EPYC, Zen 5.
constexpr Costs avx512_costs{.call = 7.3e-09,
                             .narrow_product = 9.5e-11,
                             .middle_product = 2.5e-10,
                             .wide_product = 7e-10,
                             .long_product = 1.3e-09,
                             .binary_product = 5.4e-10,
                             .double_term = 2.4e-11,
                             .integer_term = 2.1e-11,
                             .short_term = 6.4e-12,
                             .word_term = 1.5e-10,
                             .byte_term = 6e-12,
                             .bit_term = 5.7e-11,
                             .butterfly = 8.4e-11,
                             .residue_term = 7.2e-11,
                             .prepared_term = 1.8e-08,
                             .fresh_byte = 5.1e-11};

constexpr CostTable built_in{baseline_costs, avx2_costs, avx512_costs};

constexpr auto names = std::to_array<NamedCost>({
    {"call", &Costs::call},
    {"narrow_product", &Costs::narrow_product},
    {"middle_product", &Costs::middle_product},
    {"wide_product", &Costs::wide_product},
    {"long_product", &Costs::long_product},
    {"binary_product", &Costs::binary_product},
    {"double_term", &Costs::double_term},
    {"integer_term", &Costs::integer_term},
    {"short_term", &Costs::short_term},
    {"word_term", &Costs::word_term},
    {"byte_term", &Costs::byte_term},
    {"bit_term", &Costs::bit_term},
    {"butterfly", &Costs::butterfly},
    {"residue_term", &Costs::residue_term},
    {"prepared_term", &Costs::prepared_term},
    {"fresh_byte", &Costs::fresh_byte},
});
static_assert(names.size() * sizeof(double) == sizeof(Costs));

std::atomic<const CostTable*> in_use = &built_in;

}  // namespace

std::span<const NamedCost> cost_names() { return names; }

const CostTable& built_in_costs() { return built_in; }

const Costs& costs(Isa isa) { return (*in_use)[isa.level]; }

void use_costs(const CostTable& table) { in_use = &table; }

double word_product_seconds(Isa isa, double bits, bool masks) {
  const Costs& cost = costs(isa);
  // A mask in place of the reduction saves about half.
  if (masks) return cost.middle_product / 2;
  if (bits <= (isa == Isa::avx512 ? 32 : 30)) return cost.narrow_product;
  return bits <= 50 ? cost.middle_product : cost.wide_product;
}

}  // namespace mpeval
