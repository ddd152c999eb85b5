#include "mpeval/univariate.hpp"

#include <cmath>
#include <utility>

#include "algorithms/bgkm/bgkm.hpp"
#include "algorithms/bgkm/cost.hpp"
#include "algorithms/bgkm/tower.hpp"
#include "algorithms/bgkm/vandermonde.hpp"
#include "api/internals.hpp"
#include "engine/catalog.hpp"
#include "engine/notes.hpp"

namespace mpeval {
namespace {

constexpr size_t most_digits = 64;

/// Of the algorithm that the options name.
bgkm::Version version_of(const Options& options) {
  const std::string_view name = find_algorithm(options.algorithm).name;
  if (const auto version = bgkm::find_version(name, resolve(options))) return *version;
  throw LimitError(options.algorithm + " does not read a table along curves; bgkm-curves does");
}

Options with_named_algorithm(Options options) {
  if (options.algorithm == "auto") options.algorithm = bgkm::curves().name;
  version_of(options);
  return options;
}

size_t checked_digits(size_t digits, const std::string& name) {
  if (digits >= 1 && digits <= most_digits) return digits;
  throw InputError(name + " must be from 1 to " + std::to_string(most_digits) + ", not " + std::to_string(digits));
}

const Table& one_column(const Points& points) {
  if (points.variables() == 1 || points.size() == 0) return Internals::core(points);
  throw InputError("the points must have one coordinate, not " + std::to_string(points.variables()));
}

/// The least base in which every exponent has at most so many digits.
std::uint64_t least_base(const Polynomial& f, size_t digits) {
  if (f.variables() != 1)
    throw InputError("the polynomial must be in one variable, not " + std::to_string(f.variables()));
  const std::uint64_t degree = Shape::of(Internals::core(f), 0).degrees()[0];
  check_room(f.ring(), (degree + 1.0) * f.size(), "the coefficients");
  auto base = static_cast<std::uint64_t>(std::pow(degree, 1.0 / digits));
  while (base == 0 || box_size(std::vector(digits, base - 1)) <= degree) ++base;
  return base;
}

/// The F with f(x) = F(..., x^base, x). In a box, a coefficient's place is its exponent in f.
Polynomial in_digits(const Polynomial& f, std::uint64_t base, size_t digits, std::uint64_t memory) {
  const auto support = std::make_shared<const Support>(Support::box(std::vector(digits, base - 1)));
  check_room(f.ring(), static_cast<double>(support->size()) * f.size(), "the coefficients");
  // The table is built from at least a byte per coefficient, so this refuses early what the planner would.
  check_memory("the table", static_cast<double>(support->size()) * f.size(), memory);
  Polynomials boxes{Internals::core(f.ring()), {}};
  std::vector<Word> coefficient(boxes.ring.width());
  for (const Terms& terms : Internals::core(f).members) {
    ElementArray box = ElementArray::zeros(boxes.ring, support->size());
    terms.support->for_each([&](size_t position, Monomial monomial) {
      terms.coefficients->load(coefficient.data(), position);
      box.store(coefficient.data(), total_degree(monomial));
    });
    boxes.members.emplace_back(support, std::move(box));
  }
  return Internals::polynomial(f.ring(), std::move(boxes));
}

}  // namespace

// Expecting no points gives the table that is quickest to build.
UnivariateTable::UnivariateTable(const Polynomial& polynomial, size_t digits, const Options& options)
    : options_(with_named_algorithm(options)),
      digits_(checked_digits(digits, "the number of digits")),
      base_(least_base(polynomial, digits)),
      evaluator_(in_digits(polynomial, base_, digits, resolve(options_).memory), options_, 0) {
  const auto support = std::make_shared<const Support>(Support::box(std::vector(digits, base_ - 1)));
  const Shape shape{Internals::core(polynomial.ring()), {polynomial.size(), support}};
  const bgkm::Tower tower = bgkm::choose_tower(version_of(options_), shape, resolve(options_)).tower;
  cells_stored_ = static_cast<std::uint64_t>(tower.table_cells());
  cells_read_ = tower.cells_per_point();
}

Values UnivariateTable::operator()(const Points& points) const {
  const Ring& ring = points.ring();
  check_room(ring, static_cast<double>(points.size()) * digits_, "the points' powers");
  return evaluator_(Internals::points(
      ring, bgkm::digit_powers(Internals::core(ring), one_column(points), base_, digits_, resolve(options_).isa)));
}

VandermondeFactors factor_vandermonde(const Points& generators, std::uint64_t base, size_t power,
                                      const Options& options) {
  const Options named = with_named_algorithm(options);
  const std::string& name = named.algorithm;
  const bgkm::Version version = version_of(named);
  if (version.uses_derivatives) throw LimitError(name + " does not give a Kronecker power; bgkm-curves does");
  if (base < 2 || base > max_exponent) throw InputError("the base must be from 2 to 2^63, not " + std::to_string(base));
  const Ring& ring = generators.ring();
  note_ignored_options(options, name, {});
  bgkm::Factors factors =
      bgkm::factor_vandermonde(Internals::core(ring), one_column(generators), base, checked_digits(power, "the power"),
                               version.allows_subfield, resolve(options));
  return {Internals::values(ring, std::move(factors.block), {name}), std::move(factors.row_starts),
          std::move(factors.columns), Internals::values(ring, std::move(factors.entries), {name})};
}

}  // namespace mpeval
