#include "power_table.hpp"

#include <algorithm>
#include <utility>

namespace {

using namespace mpeval::extend;

/// So many points are taken at a time, to keep their table small.
constexpr std::size_t batch = 256;
constexpr std::uint64_t most_degree = 10'000;

/// Entry e holds the e-th power of each element of x.
std::vector<Array> powers_of(const Array& x, std::uint64_t degree) {
  const Phase phase("powers");
  std::vector<Array> powers{Array(x.ring(), x.size(), 1)};
  while (powers.size() <= degree) powers.push_back(powers.back() * x);
  return powers;
}

Array sum_of_terms(const Terms& f, const std::vector<std::vector<Array>>& table) {
  const Phase phase("terms");
  const std::size_t variables = table.size();
  Array sum(f.coefficients.ring(), table[0][0].size());
  for (std::size_t t = 0; t < f.coefficients.size(); ++t) {
    const std::uint64_t* exponents = &f.exponents[t * variables];
    Array monomial = table[0][exponents[0]];
    for (std::size_t v = 1; v < variables; ++v) monomial = std::move(monomial) * table[v][exponents[v]];
    sum = multiply_add(std::move(monomial), f.coefficients.slice(t), sum);
  }
  return sum;
}

Evaluation prepare(const Job& job, std::vector<Terms> polynomials) {
  return [job, polynomials = std::move(polynomials)](const std::vector<Array>& coordinates) {
    const std::size_t points = coordinates[0].size();
    std::vector<Array> values(polynomials.size(), Array(job.ring, points));
    for (std::size_t first = 0; first < points; first += batch) {
      std::vector<std::vector<Array>> table;
      for (std::size_t v = 0; v < coordinates.size(); ++v) {
        table.push_back(powers_of(coordinates[v].slice(first, std::min(batch, points - first)), job.degrees[v]));
      }
      for (std::size_t i = 0; i < polynomials.size(); ++i) values[i].set(first, sum_of_terms(polynomials[i], table));
    }
    return values;
  };
}

std::string refusal(const Job& job) {
  if (std::ranges::max(job.degrees) <= most_degree) return "";
  return "it stores every power, so no degree may be above " + std::to_string(most_degree);
}

double seconds(const Job& job) {
  double products = 0;
  for (const std::uint64_t degree : job.degrees) products += static_cast<double>(degree) + job.terms;
  return job.points * products * job.operation_seconds;
}

}  // namespace

Algorithm power_table() {
  return {.name = "power-table",
          .rings = "every ring",
          .cost = "a product per point, term and variable",
          .phases = {"powers", "terms"},
          .refusal = refusal,
          .seconds = seconds,
          .prepare = prepare};
}
