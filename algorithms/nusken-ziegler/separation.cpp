#include "algorithms/nusken-ziegler/separation.hpp"

#include <algorithm>
#include <utility>

#include "algebra/multivariate/substitution.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "core/hash.hpp"
#include "core/phases.hpp"

namespace mpeval::nusken_ziegler {
namespace {

constexpr size_t run = 256;

/// In a field with this many elements per point of a block, a typical form spreads the points evenly enough.
constexpr size_t room_for_forms = 4;
constexpr size_t most_forms = 32;

/// The coefficients are c, c^2, c^3, ..., so two different points collide for fewer c than there are variables.
std::vector<Word> moment_form(const Problem& problem, const Strategy& strategy, size_t attempt) {
  const Arithmetic& ring = *strategy.ring;
  const size_t width = ring.width();
  std::vector<Word> c(width);
  ring.element_at(c.data(), scramble(attempt + 1) % ring.size());
  std::vector<Word> form(problem.outline.degrees.size() * width);
  const Word* previous = ring.one();
  for (size_t v = 0; v < problem.outline.degrees.size(); ++v) {
    if (v == strategy.variable || problem.outline.degrees[v] == 0) continue;
    ring.multiply(&form[v * width], previous, c.data(), 1);
    previous = &form[v * width];
  }
  return form;
}

}  // namespace

Separation separate(const Problem& problem, const Table& points) {
  const Phase phase("separation");
  const size_t main = problem.main_variable();
  const size_t block_size = choose_strategy(problem, main, 0).block_size;
  Separation best;
  for (size_t v = 0; v < points.columns; ++v) {
    if (problem.outline.degrees[v] == 0) continue;
    Partition partition = partition_by(*problem.ring, points, v, block_size);
    const Strategy strategy = choose_strategy(problem, v, partition.most_sharing);
    if (is_better(strategy, best.strategy, problem.settings)) best = {strategy, std::move(partition), {}};
  }

  const Problem sheared = problem.sheared(main);
  const Strategy ideal = choose_strategy(sheared, main, 0, room_for_forms);
  for (size_t attempt = 0; attempt < most_forms && is_better(ideal, best.strategy, problem.settings); ++attempt) {
    Separation candidate{ideal, {}, moment_form(problem, ideal, attempt)};
    candidate.partition = partition_by(*ideal.ring, shear_points(candidate, points), main, ideal.block_size);
    const size_t blocks = block_count(points.rows, ideal.block_size, candidate.partition.most_sharing);
    candidate.strategy.seconds *= static_cast<double>(blocks) / block_count(points.rows, ideal.block_size, 0);
    if (is_better(candidate.strategy, best.strategy, problem.settings)) best = std::move(candidate);
  }
  return best;
}

Table shear_points(const Separation& separation, const Table& points) {
  const Phase phase("separation");
  const Arithmetic& ring = *separation.strategy.ring;
  const size_t x = separation.strategy.variable;
  Table sheared;
  sheared.rows = points.rows;
  sheared.columns = points.columns;
  sheared.cells = change_width(points.cells, ring.width());
  std::vector<Word> sums(run * ring.width());
  std::vector<Word> coordinates(sums.size());
  for (size_t first = 0; first < points.rows && !separation.form.empty(); first += run) {
    const size_t count = std::min(run, points.rows - first);
    sheared.load_column(sums.data(), x, first, count);
    for (size_t v = 0; v < points.columns; ++v) {
      sheared.load_column(coordinates.data(), v, first, count);
      ring.multiply_add(sums.data(), coordinates.data(), single(&separation.form[v * ring.width()]), each(sums.data()),
                        count);
    }
    sheared.store_column(sums.data(), x, first, count);
  }
  return sheared;
}

std::vector<Terms> shear_polynomials(const Separation& separation, std::vector<Terms> polynomials,
                                     std::uint64_t memory) {
  const SharedArithmetic& ring = separation.strategy.ring;
  const size_t width = ring->width();
  for (Terms& terms : polynomials) {
    if (terms.coefficients->width() != width) terms = Terms(terms.support, change_width(*terms.coefficients, width));
  }
  if (separation.form.empty()) return polynomials;

  const Phase phase("separation");
  const size_t n = polynomials.front().support->variables();
  AffineMap map{n, std::vector<Word>(n * n * width), std::vector<Word>(n * width)};
  ring->negate(&map.matrix[separation.strategy.variable * n * width], separation.form.data(), n);
  for (size_t v = 0; v < n; ++v) ring->fill(&map.matrix[(v * n + v) * width], ring->one(), 1);
  for (Terms& terms : polynomials) terms = substitute_affine(ring, terms, map, memory);
  return polynomials;
}

}  // namespace mpeval::nusken_ziegler
