#include "algebra/univariate/additive_maps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "core/buffer.hpp"

// The first p^j nodes are a vector space over GF(p). The monic s_j that vanishes on them is additive, so it has only
// the powers x^(p^i), and is constant on each later run of p^j nodes. A polynomial is first expanded in the products of
// the s_j. Putting in such a constant for the highest s_j then leaves a polynomial for that run, p times as short.
namespace mpeval {
namespace {

/// Beyond it, the p - 1 products of a step are more than other methods take for the whole.
constexpr size_t characteristic_limit = 64;
/// So many fibres make a call on one row worth its set-up.
constexpr size_t wanted_fibres = 256;

/// Zero unless the ring is such a field.
size_t small_characteristic(const Arithmetic& ring) {
  if (!ring.is_field() || ring.size() == too_many) return 0;
  for (size_t p = 2; p < characteristic_limit && p < ring.size(); ++p) {
    if (ring.size() % p == 0) return p;
  }
  return 0;
}

/// What one s_j contributes.
struct Step {
  /// p^j.
  size_t degree;
  /// The coefficients of x, x^p, ... in x^degree - s_j.
  ElementList tail;
  /// The value of s_j on each run of `degree` nodes.
  ElementList constants;
};

/// The steps whose degree is below `coefficients`, up to that of x^q - x. Each follows from the one before, as
/// s_(j+1) = s_j^p - k s_j for the k that makes it vanish at node p^j.
std::vector<Step> make_steps(const Arithmetic& ring, const ElementList& nodes, size_t p, size_t coefficients) {
  const size_t width = ring.width();
  std::vector<Step> steps{{1, {}, nodes}};
  ElementList minus_k(width);
  while (steps.back().degree * p < coefficients && steps.back().degree < ring.size()) {
    const Step& last = steps.back();
    const size_t terms = last.tail.size() / width;
    const size_t runs = last.constants.size() / width / p;
    Step next{last.degree * p, ElementList((terms + 1) * width), ElementList(runs * width)};
    ring.power(&next.tail[terms * width], &last.constants[width], p - 1);
    ring.negate(minus_k.data(), &next.tail[terms * width], 1);
    ring.scale(next.tail.data(), last.tail.data(), minus_k.data(), terms);
    ElementList power(width);
    for (size_t i = 0; i < terms; ++i) {
      ring.power(power.data(), &last.tail[i * width], p);
      ring.add(&next.tail[(i + 1) * width], &next.tail[(i + 1) * width], power.data(), 1);
    }
    copy_rows(next.constants.data(), width, last.constants.data(), p * width, runs, width);
    ElementList powers = next.constants;
    for (size_t i = 1; i < p; ++i) ring.multiply(powers.data(), powers.data(), next.constants.data(), runs);
    ring.multiply_add(next.constants.data(), next.constants.data(), single(minus_k.data()), each(powers.data()), runs);
    steps.push_back(std::move(next));
  }
  return steps;
}

/// One thread's space. A row has an element per fibre.
class AdditiveTransform {
 public:
  AdditiveTransform(SharedArithmetic ring, std::shared_ptr<const std::vector<Step>> steps, size_t p)
      : ring_(std::move(ring)), steps_(std::move(steps)), p_(p) {}

  void evaluate(Word* out, const Word* in, size_t n, size_t coefficients) {
    fibres_ = n;
    row_ = n * ring_->width();
    size_t levels = steps_->size();
    // After the coefficients comes room for a run of each step, and the degrees of those sum to less than twice the
    // last.
    Word* rows = rows_.reserve((coefficients + 2 * steps_->back().degree) * row_);
    Word* spare = rows + coefficients * row_;
    std::copy_n(in, coefficients * row_, rows);
    if (steps_->back().degree == ring_->size()) {
      divide(rows, coefficients, steps_->back());
      coefficients = ring_->size();
      --levels;
    }
    expand(rows, coefficients, levels - 1);
    for (size_t run = 0; run < (*steps_)[levels - 1].constants.size() / ring_->width(); ++run)
      substitute(out, rows, coefficients, levels - 1, run, spare);
  }

 private:
  /// In place: the remainder by s_j, and after it the quotient.
  void divide(Word* rows, size_t length, const Step& step) const {
    // So many leading coefficients of the quotient do not depend on each other.
    const size_t block = step.degree - step.degree / p_;
    for (size_t end = length; end > step.degree;) {
      const size_t count = std::min(block, end - step.degree);
      end -= count;
      for (size_t i = 0, power = 1; i < step.tail.size(); i += ring_->width(), power *= p_) {
        if (ring_->is_zero(&step.tail[i])) continue;
        Word* lower = rows + (end - step.degree + power) * row_;
        ring_->multiply_add(lower, rows + end * row_, single(&step.tail[i]), each(lower), count * fibres_);
      }
    }
  }

  /// In place, from the powers of x to the products of s_0, ..., s_level.
  void expand(Word* rows, size_t length, size_t level) const {
    if (level == 0) return;
    const Step& step = (*steps_)[level];
    for (size_t first = 0; first < length; first += step.degree) {
      divide(rows + first * row_, length - first, step);
      expand(rows + first * row_, std::min(step.degree, length - first), level - 1);
    }
  }

  /// Writes the values on that run of the step's nodes. There are more rows than the step's degree, at most p times.
  void substitute(Word* out, const Word* rows, size_t length, size_t level, size_t run, Word* spare) const {
    const Step& step = (*steps_)[level];
    const Word* constant = &step.constants[run * ring_->width()];
    Word* sum = level == 0 ? out + run * row_ : spare;
    size_t first = (length - 1) / step.degree * step.degree;
    const Word* higher = rows + first * row_;
    // Horner's rule on blocks of rows, of which only the highest may be short.
    for (size_t count = length - first; first > 0; count = step.degree, higher = sum) {
      first -= step.degree;
      const Word* block = rows + first * row_;
      ring_->multiply_add(sum, higher, single(constant), each(block), count * fibres_);
      std::copy(block + count * row_, block + step.degree * row_, sum + count * row_);
    }
    for (size_t part = 0; level > 0 && part < p_; ++part)
      substitute(out, sum, step.degree, level - 1, run * p_ + part, spare + step.degree * row_);
  }

  SharedArithmetic ring_;
  std::shared_ptr<const std::vector<Step>> steps_;
  size_t p_;
  size_t fibres_ = 0;
  size_t row_ = 0;
  Buffer<Word> rows_;
};

}  // namespace

bool has_additive_transform(const Arithmetic& ring, double coefficients) {
  const size_t p = small_characteristic(ring);
  return p != 0 && coefficients > p;
}

std::optional<MapPlan> plan_additive_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                                size_t coefficients, double fibres) {
  const size_t count = nodes.size() / ring->width();
  const std::optional<MapCost> cost = additive_cost(*ring, coefficients, fibres);
  if (!cost || count != ring->size()) return std::nullopt;
  for (size_t i = 0; i < count; ++i) {
    if (ring->index_of(&nodes[i * ring->width()]) != i) return std::nullopt;
  }
  const auto make = [=, &nodes]() -> AxisMap {
    const size_t p = small_characteristic(*ring);
    const auto steps = std::make_shared<const std::vector<Step>>(make_steps(*ring, nodes, p, coefficients));
    return {coefficients, count, wanted_fibres, "additive Fourier", [=] {
              return [=, worker = std::make_shared<AdditiveTransform>(ring, steps, p)](
                         Word* out, const Word* in, size_t n) { worker->evaluate(out, in, n, coefficients); };
            }};
  };
  return {{*cost, make}};
}

std::optional<MapCost> additive_cost(const Arithmetic& ring, double coefficients, double fibres) {
  if (!has_additive_transform(ring, coefficients)) return std::nullopt;
  const double p = small_characteristic(ring);
  const double nodes = ring.size();
  const double length = std::min(coefficients, nodes);
  const double n = std::min(fibres, tile_fibres(wanted_fibres, std::max(coefficients, nodes) * ring.width()));
  double call_seconds = (coefficients - length) / nodes * ring.scale_seconds(nodes * n);
  double degree = 1;
  for (double terms = 0; degree < length; degree *= p, ++terms) {
    const double products = std::min(p, length / degree) - 1;
    // Each of the `products` divisions of a block is shorter than the one before.
    const double dividing = length / std::min(p * degree, length) * products * (products + 1) / 2 * terms;
    call_seconds += (nodes / degree * products + dividing) * ring.scale_seconds(degree * n);
  }
  const double copying = coefficients * n * ring.width() * costs(ring.isa()).word_copy();
  // The constants of all the steps are fewer than twice the nodes, and each is a p-th power.
  const double making = p * ring.multiply_seconds(nodes) + nodes * costs(ring.isa()).call;
  const double elements = 2 * nodes + (coefficients + 2 * std::min(degree, length)) * n;
  return {{making + fibres / n * (call_seconds + copying), elements * ring.width() * sizeof(Word)}};
}

}  // namespace mpeval
