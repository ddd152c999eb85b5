#include "reference/reference.hpp"

#include <bit>
#include <unordered_map>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/phases.hpp"
#include "reference/cost.hpp"
#include "reference/ntl_rings.hpp"

namespace mpeval::reference {
namespace {

/// `work` is that of one product.
template <class Element>
Element raise(Element base, std::uint64_t exponent, std::uint64_t work) {
  Element result(1);
  checkpoint(std::bit_width(exponent) * work);
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) result *= base;
    base *= base;
    operation_count += 1 + exponent % 2;
  }
  return result;
}

template <class NtlRing>
void sum_terms(const NtlRing& ring, const Polynomials& polynomials, const Table& points, Table& values,
               std::uint64_t memory) {
  using Element = decltype(ring.read(nullptr));
  std::vector<Word> words(polynomials.ring.width());
  const std::uint64_t work = term_work * words.size() * words.size();
  const auto most_powers = static_cast<size_t>(memory / power_bytes(polynomials.ring) / (points.columns + 1));
  const auto read = [&](const ElementArray& array, size_t index) {
    array.load(words.data(), index);
    return ring.read(words.data());
  };

  for (size_t point = 0; point < points.rows; ++point) {
    std::vector<std::unordered_map<std::uint64_t, Element>> known_powers(points.columns);
    for (size_t column = 0; column < values.columns; ++column) {
      const Terms& terms = polynomials.members[column];
      Element sum(0);
      terms.support->for_each([&](size_t position, Monomial monomial) {
        Element term = read(*terms.coefficients, position);
        for (const Power& power : monomial) {
          auto& powers = known_powers[power.variable];
          if (const auto known = powers.find(power.exponent); known != powers.end()) {
            term *= known->second;
            continue;
          }
          Element factor = raise(read(points.cells, point * points.columns + power.variable), power.exponent, work);
          term *= factor;
          if (powers.size() < most_powers) powers.emplace(power.exponent, std::move(factor));
        }
        sum += term;
        operation_count += monomial.size() + 1;

        // The walk over the terms has checkpoints enough for short elements.
        if (work > term_work) checkpoint((monomial.size() + 1) * work);
      });
      ring.write(words.data(), sum);
      values.store_column(words.data(), column, point, 1);
    }
  }
}

void fill(const Polynomials& polynomials, const Table& points, Table& values, std::uint64_t memory) {
  with_ntl_ring(polynomials.ring, [&](const auto& ring) { sum_terms(ring, polynomials, points, values, memory); });
}

class TermByTerm final : public Prepared {
 public:
  explicit TermByTerm(Polynomials polynomials) : polynomials_(std::move(polynomials)) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const Phase phase("terms");
    // The planner has held the estimate, which counts every power, against the limit.
    fill(polynomials_, points, values, too_many);
    return {};
  }

 private:
  Polynomials polynomials_;
};

Plan plan(const Shape& shape, const Settings& /*settings*/) {
  return {estimate(shape), [](const Polynomials& f) { return std::make_unique<TermByTerm>(f); }};
}

}  // namespace

Table evaluate(const Polynomials& polynomials, const Table& points, std::uint64_t memory) {
  Table values(polynomials.ring, points.rows, polynomials.members.size());
  fill(polynomials, points, values, memory);
  return values;
}

Algorithm algorithm() {
  return {.name = "reference",
          .rings = "every ring",
          .cost = "a product per term and point, on NTL and one thread; for checking",
          .plan = plan,
          .phases = {"terms"}};
}

}  // namespace mpeval::reference
