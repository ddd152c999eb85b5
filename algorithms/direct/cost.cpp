#include "algorithms/direct/cost.hpp"

#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/matrix.hpp"

namespace mpeval::direct {
namespace {

/// Of a thread's arrays. The matrix kernel blocks them for the caches itself.
constexpr double largest_batch_bytes = 1 << 26;
/// Fitted, in units of Costs::prepared_term: placing a term of a box, a listed term that follows its neighbour's
/// column, one whose column must be looked up, and a step's monomial.
constexpr double box_term = 0.5;
constexpr double listed_term = 0.9;
constexpr double scattered_term = 2.5;
constexpr double step_monomial = 4;
/// Fitted: making the matrix, in calls.
constexpr double setup_calls = 2000;
/// Fitted: each batch reads the whole matrix, which costs as much as this share of a full batch.
constexpr double reading_share = 1.0 / 16;
/// A term's column and cell, and a step's monomial with its place in the index.
constexpr double term_bytes = 2 * sizeof(size_t);
constexpr double monomial_bytes = 4 * sizeof(Power);

}  // namespace

Choice::Choice(const Shape& shape, const Settings& settings) {
  const BatchRing ring(shape.ring, settings.isa);
  const Outline outline = Outline::of(shape.supports);
  const MatrixCost matrix = ring->matrix_cost(std::sqrt(outline.terms) + 1);
  const double product = ring->multiply_seconds(matrix.batch) / matrix.batch;
  const StepEstimate steps =
      cheapest_split(outline, {product, product, matrix.input_seconds, matrix.output_seconds, matrix.cell_seconds});
  const double element = sizeof(Word) * ring->width();
  split = steps.split;
  full_batch = matrix.batch;
  rows = (steps.columns + steps.rows + outline.tabulated_powers()) * (1 + matrix.element_bytes / element) +
         outline.degrees.size();

  const Costs& cost = costs(settings.isa);
  const double size = batch_size(ring, shape.points, settings);
  const double monomials = (steps.columns + steps.rows) * outline.products_per_term();
  const double term =
      outline.are_boxes() ? box_term : (outline.is_dense() ? listed_term : scattered_term) + outline.reading_per_term();
  // The powers that scattered steps are made of lie among the matrix's columns.
  const double powers = outline.is_dense() ? 0 : outline.tabulated_powers() * (product + matrix.input_seconds);
  estimate.seconds = (term * outline.terms + step_monomial * monomials) * cost.prepared_term +
                     steps.cells * matrix.conversion_seconds + setup_calls * cost.call +
                     ring.batches_seconds(shape, settings.threads, size, rows,
                                          (size + reading_share * full_batch) * (steps.seconds + powers));
  estimate.bytes = outline.terms * term_bytes + monomials * monomial_bytes +
                   steps.most_cells * (element + matrix.element_bytes) + settings.threads * rows * size * element;
}

size_t Choice::batch_size(const BatchRing& ring, size_t points, const Settings& settings) const {
  return ring.batch_size(full_batch, points, settings.threads, rows, scratch_bytes(settings, largest_batch_bytes));
}

}  // namespace mpeval::direct
