#include "algebra/univariate/axis_map.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

constexpr size_t butterfly_batch = 64;

double butterfly_seconds(const Arithmetic& ring, double cells, double fibres) {
  // A call usually takes a few batches.
  const double n = std::min(fibres, 4.0 * butterfly_batch);
  return cells * ring.multiply_seconds(n) * fibres / n;
}

double product_seconds(const Arithmetic& ring, double outputs, double inputs, double fibres) {
  const MatrixCost cost = ring.matrix_cost(inputs);
  const double fibre =
      outputs * inputs * cost.cell_seconds + inputs * cost.input_seconds + outputs * cost.output_seconds;
  // Both are fitted: making a Matrix, in calls, and the fibres that the kernel wastes on its last tile.
  constexpr double setup_calls = 2000;
  const double padding = cost.batch / 16.0;
  return setup_calls * costs(ring.isa()).call + outputs * inputs * cost.conversion_seconds + (fibres + padding) * fibre;
}

/// Each output row as a sum of input rows, where a cell of 0 costs nothing and one of 1 no product.
class Butterflies {
 public:
  Butterflies(SharedArithmetic ring, size_t outputs, size_t inputs, const Word* cells)
      : ring_(std::move(ring)), cells_(cells, cells + outputs * inputs * ring_->width()), rows_(outputs) {
    for (size_t i = 0; i < outputs * inputs; ++i) {
      const Word* cell = &cells_[i * ring_->width()];
      if (ring_->is_zero(cell)) continue;
      rows_[i / inputs].push_back({i % inputs, ring_->is_one(cell) ? nullptr : cell});
    }
    for (auto& row : rows_)
      std::partition(row.begin(), row.end(), [](const Term& term) { return term.factor == nullptr; });
  }

  void apply(Word* out, const Word* in, size_t n) const {
    const size_t words = n * ring_->width();
    for (const std::vector<Term>& row : rows_) {
      const Word* sum = nullptr;
      for (const auto& [column, factor] : row) {
        const Word* term = in + column * words;
        if (factor != nullptr) {
          ring_->multiply_add(out, term, single(factor), sum == nullptr ? single(ring_->zero()) : each(sum), n);
        } else if (sum != nullptr) {
          ring_->add(out, term, sum, n);
        }
        sum = factor == nullptr && sum == nullptr ? term : out;
      }
      if (sum == nullptr) std::fill_n(out, words, 0);
      if (sum != nullptr && sum != out) std::copy_n(sum, words, out);
      out += words;
    }
  }

 private:
  struct Term {
    size_t column;
    /// Null for 1.
    const Word* factor;
  };

  SharedArithmetic ring_;
  ElementList cells_;
  std::vector<std::vector<Term>> rows_;
};

/// Panels of a few hundred rows, each on the columns that it uses, so that a triangle costs about half a square.
std::unique_ptr<const Matrix> staircase(const Arithmetic& ring, size_t outputs, size_t inputs, const Word* cells) {
  constexpr size_t panel_rows = 256;
  const size_t width = ring.width();
  Pattern pattern{outputs, inputs, 0, {}};
  ElementList kept;
  for (size_t row = 0; row < outputs; row += panel_rows) {
    Panel panel{row, std::min(panel_rows, outputs - row), {}, pattern.cells};
    const Word* top = cells + row * inputs * width;
    const auto is_used = [&](size_t column) {
      for (size_t i = 0; i < panel.rows; ++i) {
        if (!ring.is_zero(top + (i * inputs + column) * width)) return true;
      }
      return false;
    };
    size_t first = 0;
    size_t end = inputs;
    while (first + 1 < end && !is_used(first)) ++first;
    while (first + 1 < end && !is_used(end - 1)) --end;
    panel.columns.resize(end - first);
    std::iota(panel.columns.begin(), panel.columns.end(), first);
    pattern.cells += panel.rows * (end - first);
    kept.resize(pattern.cells * width);
    const size_t run = (end - first) * width;
    copy_rows(&kept[panel.first_cell * width], run, top + first * width, inputs * width, panel.rows, run);
    pattern.panels.push_back(std::move(panel));
  }
  return ring.matrix(std::move(pattern), kept.data());
}

}  // namespace

AxisMap matrix_map(const SharedArithmetic& ring, size_t outputs, size_t inputs, const Word* cells, double fibres) {
  size_t filled = 0;
  bool is_identity = outputs == inputs;
  for (size_t i = 0; i < outputs * inputs; ++i) {
    const Word* cell = cells + i * ring->width();
    checkpoint_at_step(i);
    filled += ring->is_zero(cell) ? 0 : 1;
    is_identity = is_identity && (i % (inputs + 1) == 0 ? ring->is_one(cell) : ring->is_zero(cell));
  }
  if (is_identity) return AxisMap::identity(inputs);
  if (butterfly_seconds(*ring, filled, fibres) <= product_seconds(*ring, outputs, inputs, fibres)) {
    const auto sums = std::make_shared<const Butterflies>(ring, outputs, inputs, cells);
    return {inputs, outputs, butterfly_batch, "butterflies",
            [sums] { return [sums](Word* out, const Word* in, size_t n) { sums->apply(out, in, n); }; }};
  }
  const std::shared_ptr<const Matrix> matrix = staircase(*ring, outputs, inputs, cells);
  // The closures keep the ring alive for the matrix.
  return {inputs, outputs, ring->matrix_cost(inputs).batch, matrix->method(), [ring, matrix] {
            return [ring, matrix, scratch = std::make_shared<Buffer<std::uint8_t>>()](
                       Word* out, const Word* in, size_t n) { matrix->multiply(out, in, n, *scratch); };
          }};
}

MapCost matrix_map_cost(const Arithmetic& ring, double outputs, double inputs, double fibres) {
  const double cells = outputs * inputs;
  // The cells as given, as a staircase, and as converted.
  const double bytes = cells * (2.0 * sizeof(Word) * ring.width() + ring.matrix_cost(inputs).element_bytes);
  const Costs& cost = costs(ring.isa());
  return {ring.multiply_seconds(cells) + cells * cost.call + bytes * cost.fresh_byte +
              std::min(butterfly_seconds(ring, cells, fibres), product_seconds(ring, outputs, inputs, fibres)),
          bytes};
}

void copy_rows(Word* out, size_t out_stride, const Word* in, size_t in_stride, size_t rows, size_t words) {
  if (words == 1) {
    for (size_t i = 0; i < rows; ++i) out[i * out_stride] = in[i * in_stride];
    return;
  }
  for (size_t i = 0; i < rows; ++i) std::copy_n(in + i * in_stride, words, out + i * out_stride);
}

}  // namespace mpeval
