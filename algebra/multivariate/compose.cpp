#include "algebra/multivariate/compose.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algebra/multivariate/composition.hpp"
#include "core/phases.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

Outline outline_of(const std::vector<Terms>& polynomials) {
  Supports supports;
  for (const Terms& terms : polynomials) supports.push_back(terms.support);
  return Outline::of(supports);
}

/// Polynomials on their way through a Composition. The inner ones take it too, with x^degree as their variable.
struct Stage {
  Fibres fibres;
  StepPlan plan;

  static Stage make(const Arithmetic& ring, const std::vector<Terms>& polynomials, size_t length, size_t degree,
                    std::uint64_t memory) {
    const Outline outline = fibre_outline(outline_of(polynomials), 0, length);
    // A balanced split has about sqrt(terms) baby steps, and seldom twice as many.
    const TransformCost transform =
        ring.transform_cost(2 * degree, Composition::summands(degree, 2 * std::sqrt(outline.terms)));
    if (!transform.possible) {
      throw LimitError("the modulus's degree or the ring is past the limits of the transforms that composition uses");
    }
    const auto [steps, bytes] = composition_cost(ring, transform, degree, outline, length == 1);
    const double element = sizeof(Word) * ring.width();
    // Beside a Composer: the inner polynomials, the results twice, and each cell as words and as a spectrum.
    check_memory("the composition",
                 degree * (bytes + element * (outline.degrees.size() + 2 * outline.polynomials)) +
                     steps.cells * length * (element + 2 * transform.position_bytes),
                 memory);
    Fibres fibres(polynomials, 0, length);
    StepPlan plan(fibres.supports(), steps.split);
    return {std::move(fibres), std::move(plan)};
  }

  /// The results end to end.
  std::vector<Word> run(Quotient& quotient, const std::function<void(Word*, size_t)>& inner) && {
    const Composition composition(quotient.transform().backend(), quotient.degree(), fibres, std::move(plan));
    Composer composer(composition, quotient);
    composer.baby_steps(inner);
    composer.multiply_by_coefficients();
    std::vector<Word> results(fibres.supports().size() * quotient.words());
    for (size_t i = 0; i < fibres.supports().size(); ++i) {
      std::copy_n(composer.fractions().element(composer.giant_steps(i)), quotient.words(),
                  &results[i * quotient.words()]);
    }
    return results;
  }
};

}  // namespace

std::optional<std::vector<Word>> monic_tail(const Arithmetic& ring, const Terms& polynomial, std::uint64_t memory) {
  const Phase phase("remainders");
  const size_t width = ring.width();
  std::vector<Word> coefficient(width);
  std::vector<Word> inverse(width);
  std::optional<std::vector<Word>> tail;
  bool is_unit = false;
  polynomial.support->for_each_descending([&](size_t position, Monomial monomial) {
    polynomial.coefficients->load(coefficient.data(), position);
    if (tail) {
      ring.multiply(&(*tail)[total_degree(monomial) * width], coefficient.data(), inverse.data(), 1);
    } else if (!ring.is_zero(coefficient.data())) {
      check_memory("the composition", static_cast<double>(total_degree(monomial)) * width * sizeof(Word), memory);
      is_unit = ring.invert(inverse.data(), coefficient.data());
      tail.emplace(total_degree(monomial) * width);
    }
  });
  return is_unit ? tail : std::nullopt;
}

/// Transforms want a degree that is a power of two, so the work is modulo x^shift h. At the end,
/// x^shift r modulo that is x^shift (r modulo h), and its fraction is that of r without the first `shift` terms.
std::vector<Terms> compose_modulo(const SharedArithmetic& ring, const std::vector<Terms>& outer,
                                  const std::vector<Terms>& inner, const std::vector<Word>& tail, std::uint64_t memory,
                                  Details& details) {
  MPEVAL_ASSERT(!tail.empty());
  const Phase phase("remainders");
  const size_t width = ring->width();
  const size_t length = tail.size() / width;
  const size_t degree = std::max(std::bit_ceil(length), Transform::least_length(1));
  const size_t shift = degree - length;
  Stage reduction = Stage::make(*ring, inner, degree, degree, memory);
  Stage composition = Stage::make(*ring, outer, 1, degree, memory);
  const Pattern& pattern = composition.plan.pattern;
  const auto backend = ring->transforms(
      2 * degree, Composition::summands(degree, std::max(pattern.columns, reduction.plan.pattern.columns)));
  details = {{"baby_steps", pattern.columns}, {"giant_steps", pattern.rows}};
  backend->describe(details);

  Transform transform(*backend, 1);
  Quotient quotient(transform, degree);
  std::vector<Word> rows(quotient.words());
  std::ranges::copy(tail, &rows[shift * width]);
  quotient.set_modulus(rows.data());
  const std::vector<Word> reduced =
      std::move(reduction).run(quotient, [&](Word* out, size_t /*variable*/) { quotient.wrap_around(out); });
  const std::vector<Word> composed = std::move(composition).run(quotient, [&](Word* out, size_t variable) {
    std::copy_n(&reduced[variable * rows.size()], rows.size(), out);
  });

  Fractions fractions(quotient);
  fractions.start();
  Spectra multiplier(transform, fractions.long_multiplier_rows());
  std::vector<Word> fraction(2 * rows.size());
  std::vector<Terms> results;
  for (size_t i = 0; i < outer.size(); ++i) {
    fractions.expand(fraction.data(), multiplier[0], &composed[i * rows.size()]);
    const Word* shifted = fractions.element(&fraction[length * width]);
    ElementArray coefficients(width, outer[i].coefficients->word_bytes(), length);
    coefficients.store(shifted + shift * width, 0, length);
    results.emplace_back(Support::box({length - 1}), std::move(coefficients));
  }
  return results;
}

}  // namespace mpeval
