#include "algorithms/amortized/residual.hpp"

#include <algorithm>
#include <utility>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/vandermonde.hpp"

namespace mpeval {
namespace {

/// Past this length, evaluating a basis's entries beats a matrix product with a column per coefficient.
constexpr size_t longest_expanded = 128;
/// From so many equal nodes in a row, on average, each run is worth a matrix product of its own.
constexpr size_t long_run = 4;
/// About the most elements of scratch space.
constexpr size_t scratch_elements = size_t{1} << 19;

/// The basis's coefficients side by side, times the values scaled by each power of their nodes.
void by_product(const Arithmetic& field, Word* out, const PolynomialMatrix& basis, const KernelProblem& problem) {
  const size_t width = field.width();
  const size_t nodes = problem.nodes.size() / width;
  const size_t depth = basis.length * basis.columns;
  const size_t layer = basis.columns * width;
  ElementList cells(basis.words.size());
  for (size_t k = 0; k < basis.length; ++k) {
    copy_rows(&cells[k * layer], depth * width, &basis.words[k * basis.rows * layer], layer, basis.rows, layer);
  }
  const auto matrix = field.matrix(dense_pattern(basis.rows, depth), cells.data());

  const size_t batch = std::min<size_t>(nodes, std::clamp<size_t>(scratch_elements / depth / 32 * 32, 96, 192));
  Buffer<Word> scaled(depth * batch * width);
  Buffer<Word> product(basis.rows * batch * width);
  Buffer<std::uint8_t> scratch;
  for (size_t first = 0; first < nodes; first += batch) {
    const size_t count = std::min(batch, nodes - first);
    const size_t row = count * width;
    copy_rows(scaled.data(), row, &problem.values[first * width], problem.nodes.size(), basis.columns, row);
    for (size_t j = basis.columns; j < depth; ++j) {
      field.multiply(&scaled[j * row], &scaled[(j - basis.columns) * row], &problem.nodes[first * width], count);
    }
    matrix->multiply(product.data(), scaled.data(), count, scratch);
    copy_rows(out + first * width, problem.nodes.size(), product.data(), row, basis.rows, row);
  }
}

/// Calls visit(first, count, values) with the basis's entries at a batch of the nodes at a time, a matrix per node.
template <class Visit>
void for_each_batch(const SharedArithmetic& field, const PolynomialMatrix& basis, const ElementList& nodes,
                    Visit visit) {
  const size_t width = field->width();
  const size_t size = nodes.size() / width;
  const size_t entries = basis.rows * basis.columns;
  const size_t batch = ceil_divide(size, ceil_divide(size, std::max(2 * basis.length, scratch_elements / entries)));
  Buffer<Word> at_nodes(batch * entries * width);
  for (size_t first = 0; first < size; first += batch) {
    const size_t count = std::min(batch, size - first);
    const auto start = nodes.begin() + first * width;
    const ElementList own(start, start + count * width);
    const AxisMap map = plan_evaluation(field, own, basis.length, {static_cast<double>(entries)}).make();
    if (map.start) map.start()(at_nodes.data(), basis.words.data(), entries);
    visit(first, count, map.start ? at_nodes.data() : basis.words.data());
  }
}

/// Each entry at each node, times the values. `out` starts as zeros.
void by_entries(const SharedArithmetic& field, Word* out, const PolynomialMatrix& basis, const KernelProblem& problem) {
  const size_t width = field->width();
  const size_t nodes = problem.nodes.size() / width;
  const size_t entries = basis.rows * basis.columns;
  for_each_batch(field, basis, problem.nodes, [&](size_t first, size_t count, const Word* evaluated) {
    ElementList entry(count * width);
    for (size_t i = 0; i < entries; ++i) {
      copy_rows(entry.data(), width, evaluated + i * width, entries * width, count, width);
      Word* sums = out + (i / basis.columns * nodes + first) * width;
      const Word* values = &problem.values[(i % basis.columns * nodes + first) * width];
      field->multiply_add(sums, entry.data(), each(values), each(sums), count);
    }
  });
}

/// The runs of equal nodes.
struct Runs {
  ElementList nodes;
  /// The first word of each, and the end.
  std::vector<size_t> starts;

  Runs(const ElementList& all, size_t width) {
    for (size_t word = 0; word < all.size(); word += width) {
      if (word > 0 && std::equal(&all[word - width], &all[word], &all[word])) continue;
      nodes.insert(nodes.end(), all.begin() + word, all.begin() + word + width);
      starts.push_back(word);
    }
    starts.push_back(all.size());
  }
};

/// The basis once at each run's node, times the run's values.
void by_runs(const SharedArithmetic& field, Word* out, const PolynomialMatrix& basis, const KernelProblem& problem,
             const Runs& runs) {
  const size_t width = field->width();
  const size_t stride = problem.nodes.size();
  Buffer<Word> values;
  Buffer<Word> product;
  Buffer<std::uint8_t> scratch;
  for_each_batch(field, basis, runs.nodes, [&](size_t first, size_t count, const Word* evaluated) {
    for (size_t run = first; run < first + count; ++run, evaluated += basis.rows * basis.columns * width) {
      const size_t start = runs.starts[run];
      const size_t row = runs.starts[run + 1] - start;
      copy_rows(values.reserve(basis.columns * row), row, &problem.values[start], stride, basis.columns, row);
      field->matrix(dense_pattern(basis.rows, basis.columns), evaluated)
          ->multiply(product.reserve(basis.rows * row), values.data(), row / width, scratch);
      copy_rows(out + start, stride, product.data(), row, basis.rows, row);
    }
  });
}

}  // namespace

KernelProblem residual(const SharedArithmetic& field, KernelProblem problem, const KernelBasis& basis) {
  const PolynomialMatrix& matrix = basis.matrix;
  const size_t row = problem.nodes.size();
  ElementList values(matrix.rows * row);
  if (!basis.columns.empty()) {
    KernelProblem held{problem.nodes, ElementList(basis.columns.size() * row), {}};
    for (size_t j = 0; j < basis.columns.size(); ++j) {
      std::copy_n(&problem.values[basis.columns[j] * row], row, &held.values[j * row]);
    }
    if (const Runs runs(held.nodes, field->width()); long_run * runs.nodes.size() <= row) {
      by_runs(field, values.data(), matrix, held, runs);
    } else if (matrix.length <= std::min(longest_expanded, 8 * matrix.rows)) {
      by_product(*field, values.data(), matrix, held);
    } else {
      by_entries(field, values.data(), matrix, held);
    }
  }
  for (size_t i = 0; i < matrix.rows; ++i) {
    if (!basis.has_implied_pivot(i)) continue;
    field->add(&values[i * row], &values[i * row], &problem.values[basis.pivots[i] * row], row / field->width());
  }
  return {std::move(problem.nodes), std::move(values), basis.degrees};
}

}  // namespace mpeval
