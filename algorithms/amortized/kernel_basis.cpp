#include "algorithms/amortized/kernel_basis.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/vandermonde.hpp"

namespace mpeval {
namespace {

constexpr size_t least_base_nodes = 64;
/// Past this length, evaluating a basis's entries beats a matrix product with a column per coefficient.
constexpr size_t longest_expanded = 128;
/// About the most elements of scratch space in an update of the values.
constexpr size_t scratch_elements = size_t{1} << 19;

/// The quadratic form. A row holds its values at the nodes and then its coefficients, so that one call updates both.
class NodeByNode {
 public:
  NodeByNode(const Arithmetic& field, const KernelProblem& problem, std::uint64_t most_degree)
      : field_(field), width_(field.width()), nodes_(problem.nodes), layer_(problem.shifts.size() * width_) {
    for (size_t j = 0; j < problem.shifts.size(); ++j) {
      if (problem.shifts[j] > most_degree) continue;
      Row& row = rows_.emplace_back(Row{problem.shifts[j], j, ElementList(nodes_.size() + layer_)});
      std::copy_n(problem.values.data() + j * nodes_.size(), nodes_.size(), row.words.data());
      field.fill(&row.words[nodes_.size() + j * width_], field.one(), 1);
    }
    for (size_t node = 0; node < nodes_.size(); node += width_) {
      const auto least = least_nonzero_at(node);
      if (least == rows_.end()) continue;
      eliminate(*least, node);
      least->degree < most_degree ? multiply_by_node(*least, node) : static_cast<void>(rows_.erase(least));
    }
  }

  KernelBasis basis(bool only_least) && {
    if (only_least && !rows_.empty()) rows_ = {*std::ranges::min_element(rows_, {}, &Row::degree)};
    KernelBasis result{{rows_.size(), layer_ / width_, 1, {}}, {}, {}};
    PolynomialMatrix& matrix = result.matrix;
    for (const Row& row : rows_) matrix.length = std::max(matrix.length, length(row));
    matrix.words.resize(matrix.length * matrix.rows * layer_);
    for (size_t i = 0; i < rows_.size(); ++i) {
      copy_rows(&matrix.words[i * layer_], matrix.rows * layer_, &rows_[i].words[nodes_.size()], layer_,
                length(rows_[i]), layer_);
      result.degrees.push_back(rows_[i].degree);
      result.pivots.push_back(rows_[i].pivot);
    }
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

/// The basis's coefficients side by side, times the values scaled by each power of their nodes.
void update_by_product(const Arithmetic& field, Word* out, const PolynomialMatrix& basis,
                       const KernelProblem& problem) {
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

/// Each entry of the basis at each node, by trees where they are long. `out` starts as zeros.
void update_by_evaluation(const SharedArithmetic& field, Word* out, const PolynomialMatrix& basis,
                          const KernelProblem& problem) {
  const size_t width = field->width();
  const size_t nodes = problem.nodes.size() / width;
  const size_t entries = basis.rows * basis.columns;
  const size_t batch = std::min(nodes, std::max(basis.length, scratch_elements / entries));
  Buffer<Word> at_nodes(batch * entries * width);
  Buffer<Word> entry(batch * width);
  for (size_t first = 0; first < nodes; first += batch) {
    const size_t count = std::min(batch, nodes - first);
    const auto start = problem.nodes.begin() + first * width;
    const ElementList own(start, start + count * width);
    const AxisMap map = plan_evaluation(field, own, basis.length, {static_cast<double>(entries)}).make();
    if (map.start) map.start()(at_nodes.data(), basis.words.data(), entries);
    const Word* evaluated = map.start ? at_nodes.data() : basis.words.data();
    for (size_t i = 0; i < entries; ++i) {
      copy_rows(entry.data(), width, evaluated + i * width, entries * width, count, width);
      Word* sums = out + (i / basis.columns * nodes + first) * width;
      const Word* values = &problem.values[(i % basis.columns * nodes + first) * width];
      field->multiply_add(sums, entry.data(), each(values), each(sums), count);
    }
  }
}

/// The problem that is left for the rows of a basis.
KernelProblem update(const SharedArithmetic& field, KernelProblem problem, const KernelBasis& basis) {
  const PolynomialMatrix& matrix = basis.matrix;
  ElementList values(matrix.rows * problem.nodes.size());
  if (matrix.length <= std::min(longest_expanded, 8 * matrix.rows)) {
    update_by_product(*field, values.data(), matrix, problem);
  } else {
    update_by_evaluation(field, values.data(), matrix, problem);
  }
  return {std::move(problem.nodes), std::move(values), basis.degrees};
}

}  // namespace

KernelBasis shifted_popov_kernel(const SharedArithmetic& field, const KernelProblem& problem,
                                 const KernelOptions& options) {
  const size_t width = field->width();
  const size_t nodes = problem.nodes.size() / width;
  const size_t base =
      options.base_nodes != 0 ? options.base_nodes : std::max(least_base_nodes, 2 * problem.shifts.size());
  if (nodes <= base) return NodeByNode(*field, problem, options.most_degree).basis(options.only_least);

  const size_t half = nodes / 2;
  KernelBasis first =
      shifted_popov_kernel(field, part(problem, width, 0, half), {options.most_degree, false, options.base_nodes});
  if (first.pivots.empty()) return first;
  KernelBasis second =
      shifted_popov_kernel(field, update(field, part(problem, width, half, nodes - half), first), options);
  if (second.pivots.empty()) return {{0, first.matrix.columns, 1, {}}, {}, {}};
  second.matrix = multiply(field, second.matrix, first.matrix);
  for (size_t& pivot : second.pivots) pivot = first.pivots[pivot];
  return second;
}

}  // namespace mpeval
