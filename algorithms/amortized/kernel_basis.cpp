#include "algorithms/amortized/kernel_basis.hpp"

#include <algorithm>
#include <utility>

#include "algebra/univariate/axis_map.hpp"
#include "algorithms/amortized/residual.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

constexpr size_t least_base_nodes = 64;

/// The quadratic form. A row holds its values at the nodes and then its coefficients, so that one call updates both.
class NodeByNode {
 public:
  NodeByNode(const Arithmetic& field, const KernelProblem& problem, std::uint64_t most_degree)
      : field_(field),
        width_(field.width()),
        nodes_(problem.nodes),
        layer_(problem.shifts.size() * width_),
        was_least_(problem.shifts.size()) {
    for (size_t j = 0; j < problem.shifts.size(); ++j) {
      if (problem.shifts[j] > most_degree) continue;
      Row& row = rows_.emplace_back(Row{problem.shifts[j], j, ElementList(nodes_.size() + layer_)});
      std::copy_n(problem.values.data() + j * nodes_.size(), nodes_.size(), row.words.data());
      field.fill(&row.words[nodes_.size() + j * width_], field.one(), 1);
    }
    for (size_t node = 0; node < nodes_.size(); node += width_) {
      const auto least = least_nonzero_at(node);
      if (least == rows_.end()) continue;
      was_least_[least->pivot] = true;
      eliminate(*least, node);
      least->degree < most_degree ? multiply_by_node(*least, node) : static_cast<void>(rows_.erase(least));
    }
  }

  KernelBasis basis() const {
    KernelBasis result;
    PolynomialMatrix matrix{rows_.size(), layer_ / width_, 1, {}};
    for (const Row& row : rows_) matrix.length = std::max(matrix.length, length(row));
    matrix.words.resize(matrix.length * matrix.rows * layer_);
    for (size_t i = 0; i < rows_.size(); ++i) {
      copy_rows(&matrix.words[i * layer_], matrix.rows * layer_, &rows_[i].words[nodes_.size()], layer_,
                length(rows_[i]), layer_);
      result.degrees.push_back(rows_[i].degree);
      result.pivots.push_back(rows_[i].pivot);
    }
    std::vector<size_t> places(matrix.columns, matrix.columns);
    for (size_t j = 0; j < matrix.columns; ++j) {
      if (!was_least_[j]) continue;
      places[j] = result.columns.size();
      result.columns.push_back(j);
    }
    result.matrix = PolynomialMatrix::zero(matrix.rows, result.columns.size(), matrix.length, width_);
    place_columns(result.matrix, matrix, places, width_);
    return result;
  }

 private:
  struct Row {
    std::uint64_t degree;
    size_t pivot;
    ElementList words;
  };

  size_t length(const Row& row) const { return (row.words.size() - nodes_.size()) / layer_; }

  std::vector<Row>::iterator least_nonzero_at(size_t node) {
    auto least = rows_.end();
    for (auto row = rows_.begin(); row != rows_.end(); ++row) {
      if ((least == rows_.end() || row->degree < least->degree) && !field_.is_zero(&row->words[node])) least = row;
    }
    return least;
  }

  /// Makes the other rows vanish at the node. Their degrees and pivots stay, since they are above this row's.
  void eliminate(const Row& least, size_t node) {
    if (rows_.size() == 1) return;
    factors_.resize((rows_.size() + 1) * width_);
    Word* inverse = &factors_[rows_.size() * width_];
    field_.invert(inverse, &least.words[node]);
    field_.negate(inverse, inverse, 1);
    for (size_t i = 0; i < rows_.size(); ++i) std::copy_n(&rows_[i].words[node], width_, &factors_[i * width_]);
    field_.scale(factors_.data(), factors_.data(), inverse, rows_.size());
    // Values at earlier nodes are not read again, so the run may start among them, where that fills whole vectors.
    const size_t size = least.words.size() / width_;
    const size_t count = std::min<size_t>(round_up(size - node / width_, 8), size);
    const size_t start = (size - count) * width_;
    for (size_t i = 0; i < rows_.size(); ++i) {
      ElementList& words = rows_[i].words;
      if (&rows_[i] == &least || field_.is_zero(&factors_[i * width_])) continue;
      if (words.size() < least.words.size()) words.resize(least.words.size());
      field_.multiply_add(&words[start], &least.words[start], single(&factors_[i * width_]), each(&words[start]),
                          count);
    }
  }

  void multiply_by_node(Row& row, size_t node) {
    const size_t later = (nodes_.size() - node) / width_;
    ElementList minus_node(width_);
    field_.negate(minus_node.data(), &nodes_[node], 1);
    factors_.resize(later * width_);
    field_.multiply_add(factors_.data(), &nodes_[node], single(field_.one()), single(minus_node.data()), later);
    field_.multiply(&row.words[node], &row.words[node], factors_.data(), later);

    factors_.assign(row.words.begin() + nodes_.size(), row.words.end());
    row.words.insert(row.words.begin() + nodes_.size(), layer_, 0);
    Word* shifted = &row.words[nodes_.size()];
    field_.multiply_add(shifted, factors_.data(), single(minus_node.data()), each(shifted), factors_.size() / width_);
    ++row.degree;
  }

  const Arithmetic& field_;
  size_t width_;
  const ElementList& nodes_;
  /// The words of one coefficient of a row.
  size_t layer_;
  std::vector<Row> rows_;
  /// By column.
  std::vector<bool> was_least_;
  ElementList factors_;
};

/// The problem on `count` of the nodes.
KernelProblem part(const KernelProblem& problem, size_t width, size_t first, size_t count) {
  const auto start = problem.nodes.begin() + first * width;
  KernelProblem result{
      {start, start + count * width}, ElementList(problem.shifts.size() * count * width), problem.shifts};
  copy_rows(result.values.data(), count * width, &problem.values[first * width], problem.nodes.size(),
            problem.shifts.size(), count * width);
  return result;
}

/// The rows of `second`, which combine those of `first`, in the columns of `first`.
KernelBasis product(const SharedArithmetic& field, KernelBasis second, const KernelBasis& first) {
  const size_t width = field->width();
  KernelBasis result{{}, std::move(second.degrees), {}, first.columns};
  for (const size_t pivot : second.pivots) result.pivots.push_back(first.pivots[pivot]);
  for (const size_t row : second.columns) {
    if (first.has_implied_pivot(row)) result.columns.push_back(first.pivots[row]);
  }
  std::ranges::sort(result.columns);
  const auto place = [&](size_t column) -> size_t {
    return std::ranges::lower_bound(result.columns, column) - result.columns.begin();
  };

  // The columns that `first` holds, from the columns of `second` that are held, and from its implied ones.
  const size_t rows = second.pivots.size();
  const size_t row_words = first.columns.size() * width;
  PolynomialMatrix held = PolynomialMatrix::zero(rows, first.columns.size(), 1, width);
  if (!held.words.empty() && !second.columns.empty()) {
    held = multiply(field, second.matrix, select_rows(first.matrix, second.columns, width));
  }
  held.length = std::max(held.length, first.matrix.length);
  held.words.resize(held.length * rows * row_words);
  for (size_t row = 0; row < rows && row_words != 0; ++row) {
    for (size_t k = 0; k < first.matrix.length && second.has_implied_pivot(row); ++k) {
      Word* sum = &held.words[held.position(k, row, 0) * width];
      field->add(sum, sum, &first.matrix.words[first.matrix.position(k, second.pivots[row], 0) * width], held.columns);
    }
  }
  if (result.columns.size() == held.columns) {
    result.matrix = std::move(held);
    return result;
  }

  // Through the implied columns of `first`, those of `second` pass as they are.
  result.matrix =
      PolynomialMatrix::zero(rows, result.columns.size(), std::max(held.length, second.matrix.length), width);
  std::vector<size_t> places(first.columns.size());
  std::ranges::transform(first.columns, places.begin(), place);
  place_columns(result.matrix, held, places, width);
  places.clear();
  for (const size_t row : second.columns) {
    places.push_back(first.has_implied_pivot(row) ? place(first.pivots[row]) : result.columns.size());
  }
  place_columns(result.matrix, second.matrix, places, width);
  return result;
}

}  // namespace

KernelBasis weak_popov_kernel(const SharedArithmetic& field, KernelProblem problem, const KernelOptions& options) {
  const size_t width = field->width();
  const size_t nodes = problem.nodes.size() / width;
  const size_t base =
      options.base_nodes != 0 ? options.base_nodes : std::max(least_base_nodes, 2 * problem.shifts.size());
  if (nodes <= base) return NodeByNode(*field, problem, options.most_degree).basis();

  const size_t half = nodes / 2;
  KernelProblem early = part(problem, width, 0, half);
  problem = part(problem, width, half, nodes - half);
  KernelBasis first = weak_popov_kernel(field, std::move(early), options);
  if (first.pivots.empty()) return first;
  KernelProblem late = residual(field, std::move(problem), first);
  return product(field, weak_popov_kernel(field, std::move(late), options), first);
}

}  // namespace mpeval
