#include "algebra/univariate/tree_maps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/univariate/subproduct_tree.hpp"

namespace mpeval {
namespace {

using Input = Transform::Input;

/// With fewer nodes per lane, two blocks would be too short for a transform on one lane.
constexpr size_t least_block = 32;
/// The fibres that share the building of a tree, where the nodes need several.
constexpr size_t tree_batch = 4 * wide_lanes;

/// How nodes lie in the lanes: blocks of `size`, the same in all lanes or, if `spread`, another in each.
struct Layout {
  size_t size;
  bool spread;

  size_t nodes() const { return spread ? size * wide_lanes : size; }
  size_t fibres() const { return spread ? 1 : wide_lanes; }
};

/// What the threads of a map share.
struct Trees {
  Layout layout;
  ElementList nodes;
  SharedArithmetic ring;
  std::unique_ptr<const TransformBackend> backend;
  /// For interpolation, 1 / m'(z_i).
  ElementList weights;

  Trees(SharedArithmetic over, ElementList all_nodes, Layout lanes, size_t length)
      : layout(lanes), nodes(std::move(all_nodes)), ring(std::move(over)), backend(ring->transforms(length, length)) {}
};

/// One thread's tree.
class Worker {
 public:
  explicit Worker(std::shared_ptr<const Trees> trees)
      : trees_(std::move(trees)),
        ring_(*trees_->ring),
        layout_(trees_->layout),
        width_(ring_.width()),
        count_(trees_->nodes.size() / width_),
        transform_(*trees_->backend, wide_lanes),
        tree_(transform_, layout_.size),
        modulo_m_(transform_, layout_.size),
        rows_(modulo_m_.words()),
        spare_(rows_.size()) {}

  /// Reduces each fibre modulo the tree's root by Horner's rule in x^size, and goes down the tree.
  void evaluate(Word* out, const Word* in, size_t n, size_t coefficients) {
    const size_t size = layout_.size;
    for (size_t node = 0; node < count_; node += layout_.nodes()) {
      if (build(node)) modulo_m_.set_modulus(tree_.root());
      for (size_t fibre = 0; fibre < n; fibre += layout_.fibres()) {
        size_t low = (coefficients - 1) / size * size;
        load_chunk(rows_.data(), in + (low * n + fibre) * width_, n, n - fibre, coefficients - low);
        while (low != 0) {
          low -= size;
          modulo_m_.divide(spare_.data(), rows_.data());
          modulo_m_.remainder(spare_.data(), rows_.data(), spare_.data());
          load_chunk(rows_.data(), in + (low * n + fibre) * width_, n, n - fibre, size);
          ring_.add(rows_.data(), rows_.data(), spare_.data(), size * wide_lanes);
        }
        tree_.evaluate(rows_.data(), modulo_m_);
        for_each_run(count_ - node, n - fibre, [&](size_t lane, size_t first, size_t rows, size_t words) {
          copy_rows(out + ((node + first) * n + fibre) * width_, n * width_, &rows_[lane * width_], row(), rows, words);
        });
      }
    }
  }

  /// Lagrange's formula. The nodes are padded with zeros of weight 0, which multiply the result by a power of x.
  void interpolate(Word* out, const Word* in, size_t n) {
    if (build(0)) load_per_node(spare_.data(), trees_->weights.data(), count_);
    const size_t padding = layout_.nodes() - count_;
    for (size_t fibre = 0; fibre < n; fibre += layout_.fibres()) {
      std::fill_n(rows_.data(), rows_.size(), 0);
      for_each_run(count_, n - fibre, [&](size_t lane, size_t first, size_t rows, size_t words) {
        copy_rows(&rows_[lane * width_], row(), in + (first * n + fibre) * width_, n * width_, rows, words);
      });
      ring_.multiply(rows_.data(), rows_.data(), spare_.data(), layout_.size * wide_lanes);
      tree_.combine(rows_.data());
      const ElementList merged = layout_.spread ? merge_lanes() : ElementList();
      const size_t stride = layout_.fibres() * width_;
      copy_rows(out + fibre * width_, n * width_, (layout_.spread ? merged.data() : rows_.data()) + padding * stride,
                stride, count_, std::min(layout_.fibres(), n - fibre) * width_);
    }
  }

 private:
  size_t row() const { return wide_lanes * width_; }

  /// Calls copy(lane, first node, rows, words per row) for the parts of the lanes that hold a node and a fibre.
  template <class Copy>
  void for_each_run(size_t nodes, size_t fibres, Copy copy) const {
    for (size_t first = 0; first < std::min(nodes, layout_.nodes()); first += layout_.size) {
      copy(first / layout_.size, first, std::min(layout_.size, nodes - first),
           std::min(fibres, layout_.fibres()) * width_);
    }
  }

  void load_per_node(Word* out, const Word* elements, size_t count) const {
    std::fill_n(out, rows_.size(), 0);
    for_each_run(count, 1, [&](size_t lane, size_t first, size_t rows, size_t /*words*/) {
      for (size_t i = 0; i < rows; ++i) {
        ring_.fill(out + i * row() + lane * width_, elements + (first + i) * width_, layout_.fibres());
      }
    });
  }

  void load_chunk(Word* out, const Word* in, size_t n, size_t fibres, size_t rows) const {
    if (rows < layout_.size || fibres < layout_.fibres()) std::fill_n(out, rows_.size(), 0);
    if (!layout_.spread) return copy_rows(out, row(), in, n * width_, rows, std::min(fibres, wide_lanes) * width_);
    for (size_t i = 0; i < rows; ++i) ring_.fill(out + i * row(), in + i * n * width_, wide_lanes);
  }

  /// Returns false if the tree already has the nodes from this one on.
  bool build(size_t node) {
    if (std::exchange(built_, node) == node) return false;
    load_per_node(rows_.data(), &trees_->nodes[node * width_], count_ - node);
    tree_.build(rows_.data());
    return true;
  }

  /// The four levels above the lanes' trees: the numerator of the sum of the lanes' fractions rows / root.
  ElementList merge_lanes() {
    const size_t total = layout_.nodes();
    Transform line(*trees_->backend, 1);
    Spectra work(line, 2 * total, 2);
    ElementList numerators(total * width_);
    ElementList tails(total * width_);
    for_each_run(total, 1, [&](size_t lane, size_t first, size_t rows, size_t words) {
      copy_rows(&numerators[first * width_], words, &rows_[lane * width_], row(), rows, words);
      copy_rows(&tails[first * width_], words, tree_.root() + lane * width_, row(), rows, words);
    });
    for (size_t length = 2 * layout_.size; length <= total; length *= 2) {
      for (size_t first = 0; first < total; first += length) {
        Word* numerator = &numerators[first * width_];
        Word* tail = &tails[first * width_];
        line.forward(work[0], numerator, length, Input::half, 2);
        line.forward(work[1], tail, length, Input::monic, 2);
        line.inverse(numerator, {work[0], work[1] + length, work[0] + length, work[1]}, {length, 0, length});
        line.inverse(tail, {work[1], work[1] + length}, {length, 0, length, true});
      }
    }
    return numerators;
  }

  std::shared_ptr<const Trees> trees_;
  const Arithmetic& ring_;
  Layout layout_;
  size_t width_;
  size_t count_;
  Transform transform_;
  SubproductTree tree_;
  Quotient modulo_m_;
  Buffer<Word> rows_;
  Buffer<Word> spare_;
  size_t built_ = ~size_t{0};
};

/// The costs of one tree, with all its lanes.
struct TreeCost {
  bool possible;
  double build;
  double descent;
  double chunk;
  double bytes;

  TreeCost(const Arithmetic& ring, size_t size, size_t length) {
    const TransformCost cost = ring.transform_cost(length, length);
    const double elements = size * wide_lanes;
    const double levels = std::log2(size);
    const double copy = costs(ring.isa()).word_move();
    // A level takes three transforms, whose lengths have the geometric mean sqrt(size). Quotient::divide() takes two of
    // twice the size, and Quotient::remainder() two more of the size.
    const double walk = cost.seconds(std::sqrt(size), 3 * levels, levels, levels);
    possible = cost.possible;
    descent = elements * (walk + cost.seconds(size, 4, 1, 1) + copy);
    chunk = elements * (cost.seconds(size, 6, 2, 2) + copy);
    // Beside the tree's two positions per level: the arrays of the tree, the quotient, the transform and the Worker.
    constexpr double work_positions = 18;
    constexpr double work_elements = 7;
    bytes =
        elements * (cost.position_bytes * (2 * levels + work_positions) + work_elements * sizeof(Word) * ring.width());
    // Fitted: the tree and the inverse of its root cost two descents and two chunks, and the backend so many passes.
    constexpr double setup_passes = 4000;
    build = 2 * descent + 2 * chunk + bytes * costs(ring.isa()).fresh_byte + setup_passes * cost.pass_seconds;
  }
};

void keep_better(std::optional<MapPlan>& best, MapPlan plan, double bytes) {
  const auto rank = [&](const MapCost& cost) { return std::pair(std::max(cost.bytes, bytes), cost.seconds); };
  if (!best || rank(plan.cost) < rank(best->cost)) best = std::move(plan);
}

/// The layout whose one tree holds all the nodes.
Layout whole_layout(size_t count, bool spread) {
  return {std::max(std::bit_ceil(spread ? ceil_divide(count, wide_lanes) : count), least_block), spread};
}

size_t whole_length(const Layout& layout) { return std::max(2 * layout.size, layout.nodes()); }

/// Of tree_differences(): a sum of fractions, and an evaluation of as many chunks as there are lanes. Each builds a
/// tree; the sum takes three descents with its merging, and the evaluation one.
double differences_seconds(const TreeCost& spread) {
  return 2 * spread.build + 4 * spread.descent + wide_lanes * spread.chunk;
}

}  // namespace

std::optional<MapPlan> plan_tree_evaluation(const SharedArithmetic& ring, const ElementList& nodes, double count,
                                            double coefficients, double fibres, double bytes) {
  std::optional<MapPlan> best;
  for (size_t size = least_block; size == least_block || size < 2 * std::min(count, coefficients); size *= 2) {
    const TreeCost cost(*ring, size, 2 * size);
    if (!cost.possible) break;
    for (const Layout layout : {Layout{size, false}, Layout{size, true}}) {
      const double trees = std::ceil(count / layout.nodes());
      const double builds = trees == 1 ? 1 : trees * std::ceil(fibres / tree_batch);
      const double descents = trees * std::ceil(fibres / layout.fibres());
      const double seconds =
          builds * cost.build + descents * (cost.descent + (std::ceil(coefficients / size) - 1) * cost.chunk);
      const auto make = [=, &nodes]() -> AxisMap {
        const auto shared = std::make_shared<const Trees>(ring, nodes, layout, 2 * size);
        const auto inputs = static_cast<size_t>(coefficients);
        return {inputs, static_cast<size_t>(count), trees == 1 ? wide_lanes : tree_batch, "subproduct tree", [=] {
                  return [inputs, worker = std::make_shared<Worker>(shared)](Word* out, const Word* in, size_t n) {
                    worker->evaluate(out, in, n, inputs);
                  };
                }};
      };
      keep_better(best, {{seconds, cost.bytes}, make}, bytes);
    }
  }
  return best;
}

std::optional<MapPlan> plan_tree_interpolation(const SharedArithmetic& ring, const ElementList& nodes, double fibres,
                                               double bytes) {
  const size_t count = nodes.size() / ring->width();
  const Layout for_weights = whole_layout(count, true);
  const TreeCost weights(*ring, for_weights.size, whole_length(for_weights));
  std::optional<MapPlan> best;
  for (const Layout layout : {whole_layout(count, false), for_weights}) {
    const TreeCost cost(*ring, layout.size, whole_length(layout));
    if (!cost.possible || !weights.possible) continue;
    // Fitted: merging the lanes' trees, on one lane, triples the time of a descent.
    const double seconds = differences_seconds(weights) + cost.build +
                           std::ceil(fibres / layout.fibres()) * cost.descent * (layout.spread ? 3 : 1);
    const auto make = [=, &nodes]() -> AxisMap {
      const auto shared = std::make_shared<Trees>(ring, nodes, layout, whole_length(layout));
      shared->weights = tree_differences(ring, nodes, HUGE_VAL).value_or(ElementList());
      ring->invert_all(shared->weights.data(), count);
      return {count, count, wide_lanes, "subproduct tree", [shared] {
                return [worker = std::make_shared<Worker>(shared)](auto... call) { worker->interpolate(call...); };
              }};
    };
    keep_better(best, {{seconds, cost.bytes}, make}, bytes);
  }
  return best;
}

/// The products are the values of m', which is the sum of all the m / (x - z_i).
std::optional<ElementList> tree_differences(const SharedArithmetic& ring, const ElementList& nodes, double seconds) {
  const size_t count = nodes.size() / ring->width();
  const Layout layout = whole_layout(count, true);
  const TreeCost cost(*ring, layout.size, whole_length(layout));
  if (!cost.possible || differences_seconds(cost) > seconds) return std::nullopt;
  const auto trees = std::make_shared<Trees>(ring, nodes, layout, whole_length(layout));
  trees->weights.resize(nodes.size());
  ring->fill(trees->weights.data(), ring->one(), count);
  ElementList derivative(nodes.size());
  ElementList values(nodes.size());
  Worker(trees).interpolate(derivative.data(), trees->weights.data(), 1);
  Worker(trees).evaluate(values.data(), derivative.data(), 1, count);
  return values;
}

}  // namespace mpeval
