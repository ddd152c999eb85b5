#include "algebra/multivariate/monomial_program.hpp"

#include <bit>
#include <limits>

#include "mpeval/errors.hpp"

namespace mpeval {

std::vector<Slot> MonomialProgram::factors(Monomial monomial) {
  const auto [variable, exponent] = monomial.back();
  std::vector<Power> lowered(monomial.begin(), monomial.end());
  if (--lowered.back().exponent == 0) lowered.pop_back();
  if (const size_t known = index_.find(lowered); known != MonomialIndex::absent) {
    return {static_cast<Slot>(known), add_power(variable, 1)};
  }

  std::vector<Power> parts;
  for (const Power& power : monomial) {
    for_each_digit(power.exponent, [&](std::uint64_t part) { parts.push_back({power.variable, part}); });
  }
  if (parts.size() == 1) {
    // A single digit is a square, or one more than a smaller digit.
    const std::uint64_t unit = std::uint64_t{1}
                               << std::countr_zero(exponent) / exponent_digit_bits * exponent_digit_bits;
    const std::uint64_t right = exponent == unit || exponent / unit % 2 == 0 ? exponent / 2 : unit;
    parts = {{variable, exponent - right}, {variable, right}};
  }
  std::vector<Slot> slots;
  slots.reserve(parts.size());
  for (const Power& part : parts) slots.push_back(add({&part, 1}));
  return slots;
}

Slot MonomialProgram::add(Monomial monomial) {
  if (const size_t known = index_.find(monomial); known != MonomialIndex::absent) return known;
  const bool is_variable = monomial.size() == 1 && monomial[0].exponent == 1;
  const std::vector<Slot> parts = is_variable ? std::vector<Slot>() : factors(monomial);
  if (slots() == std::numeric_limits<Slot>::max()) throw LimitError("a table of 2^32 monomials is past the limit");
  const Slot slot = index_.insert(monomial);
  if (is_variable) inputs_.push_back({monomial[0].variable, slot});
  for (size_t i = 1; i < parts.size(); ++i) steps_.push_back({slot, i == 1 ? parts[0] : slot, parts[i]});
  return slot;
}

Slot MonomialProgram::add_power(size_t variable, std::uint64_t exponent) {
  const Power power{variable, exponent};
  return add({&power, 1});
}

void MonomialProgram::tabulate(const Arithmetic& ring, PointBatches& batch, Word* table) const {
  const size_t n = batch.size();
  const size_t row = n * ring.width();
  ring.fill(table, ring.one(), n);
  for (const Input& input : inputs_) batch.load(table + input.slot * row, input.variable);
  for (const Step& step : steps_) {
    ring.multiply(table + step.target * row, table + step.left * row, table + step.right * row, n);
  }
}

}  // namespace mpeval
