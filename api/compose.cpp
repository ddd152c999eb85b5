#include "algebra/multivariate/compose.hpp"

#include <algorithm>
#include <utility>

#include "algebra/multivariate/substitution.hpp"
#include "algorithms/bgkm/composition.hpp"
#include "api/internals.hpp"
#include "engine/catalog.hpp"
#include "engine/job.hpp"
#include "engine/meter.hpp"
#include "engine/notes.hpp"
#include "formats/names.hpp"
#include "reference/reference.hpp"

namespace mpeval {
namespace {

void check_same_ring(const Polynomial& f, const Polynomial& other, const std::string& what) {
  if (f.ring() == other.ring()) return;
  throw InputError("the polynomial is over " + f.ring().name() + ", but " + what + " over " + other.ring().name());
}

/// A constant takes any number of arguments.
void check_arguments(const Polynomial& f, const Polynomial& arguments, const std::string& noun) {
  check_same_ring(f, arguments, "the " + noun + "s are");
  if (f.variables() == arguments.size() || std::ranges::max(Shape::of(Internals::core(f), 0).degrees()) == 0) return;
  throw InputError("the polynomial has " + count_of(f.variables(), "variable") +
                   (f.names().empty() ? "" : " (" + list_names(f.names()) + ")") + ", but gets " +
                   count_of(arguments.size(), noun) +
                   "; give one per variable, or name every variable with ReadOptions::variables");
}

/// The name of the variable, if either has one.
std::vector<std::string> common_variable(const Polynomial& inner, const Polynomial& modulus) {
  for (const auto& [polynomial, what] :
       {std::pair(inner, "the inner polynomials"), std::pair(modulus, "the modulus")}) {
    if (polynomial.variables() == 1) continue;
    throw InputError(
        std::string(what) + " must be in one variable, not " +
        (polynomial.names().empty() ? std::to_string(polynomial.variables()) : list_names(polynomial.names())));
  }
  if (inner.names().empty()) return modulus.names();
  if (modulus.names().empty() || modulus.names() == inner.names()) return inner.names();
  throw InputError("the inner polynomials are in " + inner.names()[0] + ", but the modulus is in " +
                   modulus.names()[0] + "; write them in the same variable");
}

std::vector<Word> checked_tail(const Arithmetic& ring, const Polynomial& modulus, std::uint64_t memory) {
  if (modulus.size() != 1)
    throw InputError("the modulus must be one polynomial, not " + std::to_string(modulus.size()));
  auto tail = monic_tail(ring, Internals::core(modulus).members[0], memory);
  if (tail) return std::move(*tail);
  throw InputError("the modulus is zero, or its leading coefficient is not a unit (has no inverse) in " +
                   modulus.ring().name());
}

AffineMap affine_map(const Arithmetic& ring, const Polynomials& forms, size_t rows) {
  const size_t width = ring.width();
  const size_t n = forms.variables();
  AffineMap map{n, std::vector<Word>(rows * n * width), std::vector<Word>(rows * width)};
  std::vector<Word> coefficient(width);
  for (size_t row = 0; row < std::min(rows, forms.members.size()); ++row) {
    const Terms& form = forms.members[row];
    form.support->for_each([&](size_t position, Monomial monomial) {
      form.coefficients->load(coefficient.data(), position);
      if (ring.is_zero(coefficient.data())) return;
      if (total_degree(monomial) > 1) {
        throw InputError("form " + std::to_string(row + 1) + " has a term of degree " +
                         std::to_string(total_degree(monomial)) + ", and an affine substitution allows 1");
      }
      std::ranges::copy(coefficient, monomial.empty() ? &map.shift[row * width]
                                                      : &map.matrix[(row * n + monomial[0].variable) * width]);
    });
  }
  return map;
}

/// The composition is verified as a whole, and not by these values.
bgkm::Evaluate plan_evaluation_step(Options options, const Polynomials& polynomials, size_t points) {
  options.verify = Verify::none;
  return [polynomials, job = std::make_shared<Job>(polynomials, points, make_request(options))](const Table& table,
                                                                                                Details& details) {
    job->prepare(polynomials, &table);
    Outcome outcome = job->run(polynomials, TablePoints(table));
    details = std::move(outcome.statistics.details);
    return std::move(outcome.table);
  };
}

}  // namespace

Polynomial compose(const Polynomial& f, const Polynomial& inner, const Polynomial& modulus, const Options& options,
                   Statistics* statistics) {
  const Settings settings = resolve(options);
  check_arguments(f, inner, "inner polynomial");
  check_same_ring(f, modulus, "the modulus is");
  std::vector<std::string> names = common_variable(inner, modulus);
  const bool by_evaluation = options.algorithm != "auto";
  if (by_evaluation) find_algorithm(options.algorithm);
  const Meter meter;
  const auto& [spec, outer] = Internals::core(f);
  const std::vector<Terms>& arguments = Internals::core(inner).members;
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const std::vector<Word> tail = checked_tail(*ring, modulus, settings.memory);

  if (options.verify != Verify::none) {
    reference::check_composition(spec, arguments.size(), tail.size() / spec.width(), settings.memory);
  }
  Statistics made{by_evaluation ? options.algorithm : "baby-giant", std::string(isa_name(settings.isa)),
                  by_evaluation ? settings.threads : 1};
  // Everything is a multiple of a unit.
  Polynomials results{spec, std::vector(outer.size(), Terms(Support::box({0}), ElementArray::zeros(spec, 1)))};
  if (!tail.empty()) {
    const auto plan = std::bind_front(plan_evaluation_step, options);
    if (!by_evaluation) note_ignored_options(options, made.algorithm, {});
    results.members =
        by_evaluation ? bgkm::compose_by_evaluation(Internals::core(f), arguments, tail, plan, settings, made.details)
                      : compose_modulo(ring, outer, arguments, tail, settings.memory, made.details);
  }
  made.evaluate_seconds = meter.seconds();
  made.operations = meter.operations();
  made.phases = meter.phases();
  meter.name_products(made.details);

  for (size_t i = 0; i < outer.size() && options.verify != Verify::none && !tail.empty(); ++i) {
    if (*results.members[i].coefficients == reference::compose(spec, outer[i], arguments, tail)) continue;
    throw VerificationError("composition " + std::to_string(i + 1) + " differs from the reference's");
  }
  if (statistics != nullptr) *statistics = std::move(made);
  return Internals::polynomial(f.ring(), std::move(results), std::move(names));
}

Polynomial substitute(const Polynomial& f, const Polynomial& forms, const Options& options) {
  const Settings settings = resolve(options);
  check_arguments(f, forms, "form");
  Polynomials results = Internals::core(f);
  const SharedArithmetic ring = make_arithmetic(results.ring, settings.isa);
  const AffineMap map = affine_map(*ring, Internals::core(forms), f.variables());
  for (Terms& terms : results.members) terms = substitute_affine(ring, terms, map, settings.memory);
  return Internals::polynomial(f.ring(), std::move(results), forms.names());
}

}  // namespace mpeval
