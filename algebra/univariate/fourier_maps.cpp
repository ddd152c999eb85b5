#include "algebra/univariate/fourier_maps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/transform.hpp"
#include "algebra/univariate/cosets.hpp"
#include "algebra/univariate/element_index.hpp"
#include "algebra/univariate/nodes.hpp"

namespace mpeval {
namespace {

/// How a transform of some order is carried out: by the ring's own transform where its spectra are the values, and else
/// as a product of polynomials, after Bluestein.
struct Route {
  size_t lanes;
  bool is_native;
  size_t length;

  Route(const Arithmetic& ring, size_t order, double fibres)
      : lanes(fibres < wide_lanes && order >= Transform::least_length(1) ? 1 : wide_lanes) {
    is_native = std::has_single_bit(order) && ring.transform_cost(order, 1).has_values;
    length = is_native ? order : std::bit_ceil(2 * order);
  }

  std::optional<MapCost> cost(const Arithmetic& ring, double order, double coefficients, double fibres) const {
    const TransformCost transforms = ring.transform_cost(length, order);
    if (!transforms.possible) return std::nullopt;
    const double call = costs(ring.isa()).call;
    // Bluestein's product takes a transform each way, with a product by the weights on each side. Each row is copied.
    const double fibre = length * transforms.seconds(length, is_native ? 1 : 2, 1, 1) +
                         ring.multiply_seconds(coefficients + (is_native ? 0 : 2 * order)) + order * call / lanes;
    // Fitted: the coset's index of roots and the rest of the set-up, per node and in all.
    constexpr double node_calls = 10;
    constexpr double setup_calls = 4000;
    constexpr double node_bytes = 80;
    // Per lane: two spectra and the transform's scratch space; and the twist, the weights, the chirp and the rows.
    constexpr double spectra = 4;
    constexpr double lists = 8;
    const double lane_bytes =
        spectra * length * transforms.position_bytes + lists * order * sizeof(Word) * ring.width();
    // The set-up transforms one batch of lanes more.
    return {{(std::ceil(fibres / lanes) + 1) * lanes * fibre + (node_calls * order + setup_calls) * call,
             lanes * lane_bytes + node_bytes * order}};
  }
};

/// What the threads of a map share: the discrete Fourier transform, between a twist by the coset's shift and the
/// nodes' own order.
struct Fourier {
  Coset coset;
  Route route;
  SharedArithmetic ring;
  std::unique_ptr<const TransformBackend> backend;
  /// The row in which the transform leaves the value at each power of the coset's root.
  std::vector<size_t> rows;
  /// In each lane: the factors of the coefficients, and for Bluestein's product w^-C(k, 2) and w^C(k, 2).
  ElementList twist;
  ElementList weights;
  ElementList chirp;

  Fourier(SharedArithmetic field, Coset nodes, Route way, const Word* first_twist, const Word* twist_ratio)
      : coset(std::move(nodes)),
        route(way),
        ring(std::move(field)),
        backend(ring->transforms(route.length, coset.order)),
        rows(coset.order) {
    const size_t width = ring->width();
    const size_t order = coset.order;
    const auto set_row = [&](ElementList& list, size_t row, const Word* element) {
      ring->fill(&list[row * route.lanes * width], element, route.lanes);
    };
    const ElementList twists = geometric_sequence(*ring, first_twist, twist_ratio, order);
    twist.resize(order * route.lanes * width);
    for (size_t k = 0; k < order; ++k) set_row(twist, k, &twists[k * width]);
    if (route.is_native) {
      locate_rows();
      return;
    }
    // With i k = C(i + k, 2) - C(i, 2) - C(k, 2), the sums are a middle product with the reversed chirp.
    weights.resize(twist.size());
    chirp.resize(route.length * route.lanes * width);
    for (size_t k = 0, exponent = 0; k < 2 * order - 1; exponent = (exponent + k++) % order) {
      if (k < order) set_row(weights, k, coset.roots[(order - exponent) % order]);
      set_row(chirp, k, coset.roots[exponent]);
    }
    std::iota(rows.begin(), rows.end(), 0);
  }

  /// The values of x are the roots, in the transform's order.
  void locate_rows() {
    Transform transform(*backend, route.lanes);
    const Spectra spectrum(transform, coset.order);
    ElementList x(transform.words(coset.order));
    ring->fill(&x[transform.words(1)], ring->one(), route.lanes);
    transform.forward(spectrum[0], x.data(), coset.order, Transform::Input::full);
    transform.values(x.data(), spectrum[0], coset.order);
    for (size_t row = 0; row < coset.order; ++row) rows[coset.roots.find(&x[transform.words(row)])] = row;
  }
};

class Worker {
 public:
  explicit Worker(std::shared_ptr<const Fourier> shared)
      : fourier_(std::move(shared)),
        ring_(*fourier_->ring),
        coset_(fourier_->coset),
        lanes_(fourier_->route.lanes),
        width_(ring_.width()),
        row_(lanes_ * width_),
        transform_(*fourier_->backend, lanes_),
        spectra_(transform_, fourier_->route.length, 2),
        rows_(coset_.order * row_),
        spare_(std::max(coset_.order, fourier_->route.length / 2) * row_) {
    if (fourier_->route.is_native) return;
    transform_.forward(spectra_[1], fourier_->chirp.data(), fourier_->route.length, Transform::Input::full);
  }

  /// f(c x) modulo x^order - 1, at the roots of unity.
  void evaluate(Word* out, const Word* in, size_t n, size_t coefficients) {
    const size_t order = coset_.order;
    const size_t stride = n * width_;
    for (size_t fibre = 0; fibre < n; fibre += lanes_, in += row_, out += row_) {
      const size_t words = std::min(lanes_, n - fibre) * width_;
      size_t low = (coefficients - 1) / order * order;
      if (coefficients - low < order || words < row_) std::ranges::fill(rows_, 0);
      copy_rows(rows_.data(), row_, in + low * stride, stride, coefficients - low, words);
      while (low != 0) {
        low -= order;
        copy_rows(spare_.data(), row_, in + low * stride, stride, order, words);
        ring_.multiply_add(rows_.data(), rows_.data(), single(coset_.power.data()), each(spare_.data()), elements());
      }
      ring_.multiply(rows_.data(), rows_.data(), fourier_->twist.data(), elements());
      transform();
      for (size_t node = 0; node < coset_.exponents.size(); ++node) {
        const Word* value = node == coset_.zero ? in : &rows_[fourier_->rows[coset_.exponents[node]] * row_];
        std::copy_n(value, words, out + node * stride);
      }
    }
  }

  /// The inverse transform is the transform read backwards and divided by the order, which the twist includes.
  void interpolate(Word* out, const Word* in, size_t n) {
    const size_t order = coset_.order;
    const size_t stride = n * width_;
    for (size_t fibre = 0; fibre < n; fibre += lanes_, in += row_, out += row_) {
      const size_t count = std::min(lanes_, n - fibre);
      const size_t words = count * width_;
      for (size_t node = 0; node < coset_.exponents.size(); ++node) {
        if (node != coset_.zero) std::copy_n(in + node * stride, words, &rows_[coset_.exponents[node] * row_]);
      }
      transform();
      for (size_t k = 0; k < order; ++k) {
        std::copy_n(&rows_[fourier_->rows[k == 0 ? 0 : order - k] * row_], row_, &spare_[k * row_]);
      }
      ring_.multiply(spare_.data(), spare_.data(), fourier_->twist.data(), elements());
      copy_rows(out, stride, spare_.data(), row_, order, words);
      if (coset_.zero == Coset::none) continue;
      // The constant term found is f_0 + c^order f_order, and the value at 0 is f_0.
      Word* top = out + order * stride;
      ring_.subtract(top, out, in + coset_.zero * stride, count);
      ring_.scale(top, top, coset_.inverse_power.data(), count);
      std::copy_n(in + coset_.zero * stride, words, out);
    }
  }

 private:
  size_t elements() const { return coset_.order * lanes_; }

  void transform() {
    const size_t order = coset_.order;
    const size_t length = fourier_->route.length;
    if (fourier_->route.is_native) {
      transform_.forward(spectra_[0], rows_.data(), length, Transform::Input::full);
      return transform_.values(rows_.data(), spectra_[0], length);
    }
    ring_.multiply(rows_.data(), rows_.data(), fourier_->weights.data(), elements());
    for (size_t i = 0; i < order; ++i) std::copy_n(&rows_[i * row_], row_, &spare_[(order - 1 - i) * row_]);
    transform_.convolve(rows_.data(), spare_.data(), Transform::Input::half, {.b = spectra_[1]},
                        {length, order - 1, order});
    ring_.multiply(rows_.data(), rows_.data(), fourier_->weights.data(), elements());
  }

  std::shared_ptr<const Fourier> fourier_;
  const Arithmetic& ring_;
  const Coset& coset_;
  size_t lanes_;
  size_t width_;
  size_t row_;
  Transform transform_;
  /// The rows', and the chirp's.
  Spectra spectra_;
  ElementList rows_;
  /// Its rows from the order on stay zero.
  ElementList spare_;
};

/// Interpolation if there are no coefficients.
std::optional<MapPlan> plan(const SharedArithmetic& ring, const ElementList& nodes, size_t coefficients,
                            double fibres) {
  std::optional<Coset> found = find_coset(*ring, nodes);
  if (!found) return std::nullopt;
  const auto coset = std::make_shared<const Coset>(std::move(*found));
  const Route route(*ring, coset->order, fibres);
  const std::optional<MapCost> cost = route.cost(*ring, coset->order, std::max(coefficients, coset->order), fibres);
  if (!cost) return std::nullopt;
  const auto make = [=]() -> AxisMap {
    ElementList first(ring->one(), ring->one() + ring->width());
    ElementList ratio = coset->shift;
    if (coefficients == 0) {
      for (size_t i = 1; i < coset->order; ++i) ring->add(first.data(), first.data(), ring->one(), 1);
      ring->invert(first.data(), first.data());
      ring->invert(ratio.data(), ratio.data());
    }
    const auto shared = std::make_shared<const Fourier>(ring, *coset, route, first.data(), ratio.data());
    const size_t count = coset->exponents.size();
    return {coefficients == 0 ? count : coefficients, count, route.lanes, route.is_native ? "Fourier" : "Bluestein",
            [=] {
              return [=, worker = std::make_shared<Worker>(shared)](Word* out, const Word* in, size_t n) {
                coefficients == 0 ? worker->interpolate(out, in, n) : worker->evaluate(out, in, n, coefficients);
              };
            }};
  };
  return {{*cost, make}};
}

}  // namespace

std::optional<MapPlan> plan_fourier_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                               size_t coefficients, double fibres) {
  return plan(ring, nodes, coefficients, fibres);
}

std::optional<MapPlan> plan_fourier_interpolation(const SharedArithmetic& ring, const ElementList& nodes,
                                                  double fibres) {
  return plan(ring, nodes, 0, fibres);
}

std::optional<MapCost> whole_field_cost(const Arithmetic& ring, double coefficients, double fibres) {
  const size_t order = ring.size() - 1;
  return Route(ring, order, fibres).cost(ring, order, std::max<double>(coefficients, order), fibres);
}

}  // namespace mpeval
