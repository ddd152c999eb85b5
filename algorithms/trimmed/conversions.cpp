#include "algorithms/trimmed/conversions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/univariate/polynomial.hpp"
#include "algorithms/trimmed/newton_tree.hpp"

namespace mpeval::trimmed {
namespace {

/// The fibres that share the building of the parts' trees.
constexpr size_t conversion_batch = 8;

/// One thread's conversion.
class Converter {
 public:
  Converter(const TransformBackend& backend, Factor factor, const ElementList& nodes)
      : ring_(backend.ring()), factor_(factor), count_(nodes.size() / ring_.width()), tree_(backend, nodes) {
    if (factor == Factor::lower_inverse) weights_ = lagrange_weights();
  }

  void apply(Word* out, const Word* in, size_t n, size_t inputs) {
    const size_t width = ring_.width();
    for (size_t first = 0; first < n; first += conversion_batch) {
      const size_t fibres = std::min(conversion_batch, n - first);
      batch_.assign(fibres * words(), 0);
      for (size_t i = 0; i < fibres; ++i) {
        copy_rows(&batch_[i * words()], width, in + (first + i) * width, n * width, inputs, width);
      }
      convert(batch_.data(), fibres);
      for (size_t i = 0; i < fibres; ++i) {
        copy_rows(out + (first + i) * width, n * width, &batch_[i * words()], width, count_, width);
      }
    }
  }

 private:
  size_t words() const { return tree_.size() * ring_.width(); }

  /// With V = L U, the lower factor is V U^-1 and its inverse U V^-1. So each passes through the plain coefficients.
  void convert(Word* f, size_t fibres) {
    if (factor_ == Factor::lower || factor_ == Factor::upper_inverse) tree_.walk(Walk::from_newton, f, fibres);
    if (factor_ == Factor::upper_inverse) return;
    if (factor_ == Factor::lower_inverse) {
      for (size_t i = 0; i < fibres; ++i) ring_.multiply(f + i * words(), f + i * words(), weights_.data(), count_);
      combine(f, fibres);
    }
    tree_.divide_by_root(f, fibres);
    tree_.walk(factor_ == Factor::lower ? Walk::values : Walk::to_newton, f, fibres);
  }

  /// The sum of the c_i m / (x - z_i) for the true nodes' product m. Each added node has multiplied it by x.
  void combine(Word* f, size_t fibres) {
    tree_.walk(Walk::combine, f, fibres);
    for (Word* const end = f + fibres * words(); f != end; f += words()) {
      std::rotate(f, f + words() - count_ * ring_.width(), f + words());
    }
  }

  /// The 1 / m'(z_i), where m' is the sum of all the m / (x - z_i).
  ElementList lagrange_weights() {
    ElementList weights(words());
    ring_.fill(weights.data(), ring_.one(), count_);
    combine(weights.data(), 1);
    tree_.divide_by_root(weights.data(), 1);
    tree_.walk(Walk::values, weights.data(), 1);
    ring_.invert_all(weights.data(), count_);
    return weights;
  }

  const Arithmetic& ring_;
  Factor factor_;
  size_t count_;
  NewtonTree tree_;
  ElementList weights_;
  ElementList batch_;
};

}  // namespace

AxisMap conversion(const SharedArithmetic& ring, Factor factor, ElementList nodes, size_t columns) {
  struct Shared {
    SharedArithmetic ring;
    ElementList nodes;
    std::unique_ptr<const TransformBackend> backend;
  };
  const size_t count = nodes.size() / ring->width();
  const size_t length = 2 * NewtonTree::size_for(count);
  const auto shared = std::make_shared<const Shared>(Shared{ring, std::move(nodes), ring->transforms(length, length)});
  return {columns, count, conversion_batch, "Newton conversions", [=] {
            const auto converter = std::make_shared<Converter>(*shared->backend, factor, shared->nodes);
            return [shared, converter, columns](Word* out, const Word* in, size_t n) {
              converter->apply(out, in, n, columns);
            };
          }};
}

std::optional<MapCost> conversion_cost(const Arithmetic& ring, Factor factor, size_t nodes, double fibres,
                                       unsigned threads) {
  const size_t size = NewtonTree::size_for(nodes);
  const TransformCost cost = ring.transform_cost(2 * size, 2.0 * size);
  if (!cost.possible) return std::nullopt;
  const double part = NewtonTree::part_for(size);
  const double levels = std::log2(size);

  // Per node. The lengths of a walk's transforms have the geometric mean sqrt(size). Building, combining and finding
  // values take three a level, and the walks of the Newton basis two.
  const auto walk = [&](double transforms) {
    return cost.seconds(std::sqrt(size), transforms * levels, levels, levels) + 2 * costs(ring.isa()).word_move();
  };
  const double division = cost.seconds(size, 4, 1, 1);
  const bool is_lower = !is_upper(factor);
  constexpr double one_lane = 1.5;  // Fitted: most of a fibre's butterflies are on one lane, which is slower.
  const double fibre =
      one_lane * (walk(2) + (is_lower ? walk(3) : 0) + (factor == Factor::upper_inverse ? 0 : division));
  const double rebuild = part < size ? walk(3) : 0;
  const double weights = factor == Factor::lower_inverse ? 2 * (walk(3) + rebuild) + division : 0;
  const double setup = walk(3) + (factor == Factor::upper_inverse ? 0 : 3 * division) + weights;
  const double rebuilds = std::ceil(fibres / conversion_batch) * (is_lower ? 2 : 1) * rebuild;
  // The four levels above the lanes have 15 nodes, and each takes calls of its own.
  const double calls = (fibres + 2) * (is_lower ? 5 : 2) * (levels + 15) * size / part * cost.pass_seconds;

  // Beside the trees' two positions per level: the arrays of the levels, the quotient and the transforms.
  constexpr double work_positions = 9;
  constexpr double part_positions = 9;
  constexpr double work_elements = 10;
  constexpr double part_elements = 5;
  const double positions =
      size * (2 * std::log2(size / part) + work_positions) + part * (2 * std::log2(part) + part_positions);
  const double elements = size * (work_elements + std::min<double>(fibres, conversion_batch)) + part * part_elements;
  const double bytes = positions * cost.position_bytes + elements * sizeof(Word) * ring.width() + cost.setup_bytes;
  return MapCost{
      size * (setup + rebuilds + fibres * fibre) + calls + cost.setup_seconds + bytes * costs(ring.isa()).fresh_byte,
      bytes * std::min<double>(threads, std::ceil(fibres / conversion_batch))};
}

ElementList converted_power(const SharedArithmetic& ring, const ElementList& nodes, std::uint64_t exponent) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  // The exponent's leading bits give a power that needs no reduction.
  MPEVAL_ASSERT(count >= 2);
  size_t bit = 0;
  while (exponent >> bit >= count) ++bit;
  ElementList plain(nodes.size());
  ring->fill(&plain[(exponent >> bit) * width], ring->one(), 1);
  if (bit > 0) {
    PolynomialRing polynomials(ring);
    std::optional<PolynomialRing::Divisor> product = polynomials.divisor(polynomials.from_roots(nodes));
    MPEVAL_ASSERT(product);
    while (bit-- > 0) {
      const UnivariatePolynomial power = polynomials.polynomial(std::move(plain));
      ElementList square = polynomials.multiply(power, power).words();
      square.insert(square.begin(), (exponent >> bit & 1) * width, 0);
      plain = polynomials.divide(polynomials.polynomial(std::move(square)), *product).remainder.words();
    }
    plain.resize(nodes.size());
  }
  ElementList newton(nodes.size());
  conversion(ring, Factor::upper, nodes, count).start()(newton.data(), plain.data(), 1);
  return newton;
}

double converted_power_seconds(const Arithmetic& ring, size_t nodes, double exponent) {
  const std::optional<MapCost> cost = conversion_cost(ring, Factor::upper, nodes, 1, 1);
  if (!cost) return HUGE_VAL;
  if (exponent < nodes) return cost->seconds;
  // The nodes' product takes about another conversion, and a squaring three products of twice the size.
  const size_t size = NewtonTree::size_for(nodes);
  const double squaring = size * ring.transform_cost(2 * size, 2.0 * size).seconds(size, 18, 6, 6);
  return 2 * cost->seconds + (std::log2(exponent / nodes) + 1) * squaring;
}

}  // namespace mpeval::trimmed
