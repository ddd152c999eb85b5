#include "algebra/grids/fourier_maps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/costs.hpp"
#include "algebra/grids/cosets.hpp"
#include "algebra/grids/element_index.hpp"
#include "algebra/grids/nodes.hpp"
#include "algebra/univariate/transform.hpp"

namespace mpeval {
namespace {

/// How a transform of some order is carried out: by the kernels themselves if the field is one of their primes and the
/// order a power of two, and else as a product of polynomials, after Bluestein.
struct Route {
  size_t lanes;
  bool is_native;
  size_t length;

  Route(const Arithmetic& ring, size_t order, double fibres)
      : lanes(fibres < wide_lanes && order >= Transform::least_length(1) ? 1 : wide_lanes) {
    is_native = std::has_single_bit(order) && channel_cost(ring, {1, order}).channels == 1;
    length = is_native ? order : std::bit_ceil(2 * order);
  }

  std::optional<MapCost> cost(const Arithmetic& ring, double order, double coefficients, double fibres) const {
    const TransformCost transforms(ring, length, order);
    if (!transforms.channels.possible) return std::nullopt;
    const Costs& table = costs(ring.isa());
    const double fibre = length * transforms.seconds(length, is_native ? 1 : 2, 1, 1) +
                         ring.multiply_seconds(coefficients + (is_native ? 0 : 2 * order)) + order * table.call / lanes;
    const double bytes =
        lanes * (4.0 * length * transforms.channels.channels * sizeof(Residue) + 8 * order * 8 * ring.width()) +
        80 * order;
    return {{(std::ceil(fibres / lanes) + 1) * lanes * fibre + (10 * order + 4000) * table.call, bytes}};
  }
};

/// What the threads of a map share: the discrete Fourier transform, between a twist by the coset's shift and the
/// nodes' own order.
struct Fourier {
  Coset coset;
  Route route;
  TransformTables tables;
  /// The row in which the transform leaves the value at each power of the coset's root.
  std::vector<size_t> rows;
  /// In each lane: the factors of the coefficients, and for Bluestein's product w^-C(k, 2) and w^C(k, 2).
  ElementList twist;
  ElementList weights;
  ElementList chirp;

  Fourier(const SharedArithmetic& ring, Coset nodes, Route way, const Word* first_twist, const Word* twist_ratio)
      : coset(std::move(nodes)), route(way), tables(ring, route.length, coset.order), rows(coset.order) {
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

  /// The spectrum of x lists the roots in the kernels' order.
  void locate_rows() {
    Transform transform(tables, route.lanes);
    Spectra spectrum(transform, coset.order);
    ElementList x(coset.order * route.lanes);
    std::fill_n(&x[route.lanes], route.lanes, 1);
    transform.forward(spectrum[0], x.data(), coset.order, Transform::Input::full);
    for (size_t row = 0; row < coset.order; ++row) {
      const Word root = spectrum[0].data[row * route.lanes];
      rows[coset.roots.find(&root)] = row;
    }
  }
};

class Worker {
 public:
  explicit Worker(std::shared_ptr<const Fourier> shared)
      : fourier_(std::move(shared)),
        ring_(fourier_->tables.ring()),
        coset_(fourier_->coset),
        lanes_(fourier_->route.lanes),
        width_(ring_.width()),
        row_(lanes_ * width_),
        transform_(fourier_->tables, lanes_),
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
      return fourier_->tables.channels().join(rows_.data(), spectra_[0].data, spectra_[0].stride, elements());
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
