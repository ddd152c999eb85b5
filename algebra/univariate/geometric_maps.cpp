#include "algebra/univariate/geometric_maps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/transform.hpp"
#include "algebra/univariate/nodes.hpp"

namespace mpeval {
namespace {

/// The q of such nodes.
std::optional<ElementList> common_ratio(const Arithmetic& ring, const ElementList& nodes) {
  const size_t width = ring.width();
  const size_t count = nodes.size() / width;
  if (count < 3) return std::nullopt;
  // Three nodes rule out nearly all others, without an inversion.
  ElementList ratio(width);
  ElementList other(width);
  ring.multiply(ratio.data(), nodes.data(), &nodes[2 * width], 1);
  ring.multiply(other.data(), &nodes[width], &nodes[width], 1);
  if (ratio != other || !ring.is_field() || !ring.invert(other.data(), nodes.data())) return std::nullopt;
  ring.multiply(ratio.data(), &nodes[width], other.data(), 1);
  if (ring.is_zero(ratio.data()) || geometric_sequence(ring, nodes.data(), ratio.data(), count) != nodes) return {};
  return ratio;
}

/// The first n of the c^k q^C(k, 2), each in all lanes of a row.
ElementList chirp_rows(const Arithmetic& ring, const Word* c, const Word* q, size_t n) {
  const size_t width = ring.width();
  const ElementList steps = geometric_sequence(ring, c, q, n);
  ElementList rows(n * wide_lanes * width);
  ElementList term(ring.one(), ring.one() + width);
  for (size_t k = 0; k < n; ++k) {
    ring.fill(&rows[k * wide_lanes * width], term.data(), wide_lanes);
    ring.multiply(term.data(), term.data(), &steps[k * width], 1);
  }
  return rows;
}

/// With i k = C(i + k, 2) - C(i, 2) - C(k, 2), the values are a middle product of the reversed coefficients with the
/// q^C(j, 2), between two scalings. Threads may share it.
class Chirp {
 public:
  Chirp(SharedArithmetic ring, const Word* first, const ElementList& ratio, Window window)
      : ring_(std::move(ring)),
        window_(window),
        backend_(ring_->transforms(window.length, static_cast<double>(coefficients()))),
        factor_(Transform(*backend_, wide_lanes), window.length) {
    ElementList inverse(ratio.size());
    ring_->invert(inverse.data(), ratio.data());
    before_ = chirp_rows(*ring_, first, inverse.data(), coefficients());
    after_ = chirp_rows(*ring_, ring_->one(), inverse.data(), window.kept);
    const ElementList chirp = chirp_rows(*ring_, ring_->one(), ratio.data(), window.length);
    Transform(*backend_, wide_lanes).forward(factor_[0], chirp.data(), window.length, Transform::Input::full);
  }

  void evaluate(Word* out, const Word* in, size_t n) const {
    Transform transform(*backend_, wide_lanes);
    const size_t row = transform.words(1);
    const size_t stride = n * ring_->width();
    const auto input = 2 * coefficients() <= window_.length ? Transform::Input::half : Transform::Input::full;
    ElementList rows(std::max(coefficients(), window_.kept) * row);
    ElementList reversed(window_.length * row);
    for (size_t first = 0; first < stride; first += row) {
      const size_t words = std::min(row, stride - first);
      copy_rows(rows.data(), row, in + first, stride, coefficients(), words);
      ring_->multiply(rows.data(), rows.data(), before_.data(), coefficients() * wide_lanes);
      for (size_t k = 0; k < coefficients(); ++k)
        std::copy_n(&rows[k * row], row, &reversed[(window_.first - k) * row]);
      transform.convolve(rows.data(), reversed.data(), input, {.b = factor_[0]}, window_);
      ring_->multiply(rows.data(), rows.data(), after_.data(), window_.kept * wide_lanes);
      copy_rows(out + first, stride, rows.data(), row, window_.kept, words);
    }
  }

 private:
  size_t coefficients() const { return window_.first + 1; }

  SharedArithmetic ring_;
  Window window_;
  std::unique_ptr<const TransformBackend> backend_;
  Spectra factor_;
  ElementList before_;
  ElementList after_;
};

}  // namespace

std::optional<MapPlan> plan_geometric_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                                 size_t coefficients, double fibres) {
  const std::optional<ElementList> ratio = common_ratio(*ring, nodes);
  if (!ratio) return std::nullopt;
  const size_t count = nodes.size() / ring->width();
  const Window window{std::bit_ceil(coefficients + count - 1), coefficients - 1, count};
  const TransformCost transforms = ring->transform_cost(window.length, coefficients);
  if (!transforms.possible) return std::nullopt;

  const double call = costs(ring->isa()).call;
  const double length = window.length;
  const double batch = wide_lanes * length * transforms.seconds(length, 2, 1, 1) +
                       ring->multiply_seconds(wide_lanes * (coefficients + count)) + (coefficients + count) * call;
  // Two calls for each term of the three chirps; and per lane, the spectra and lists that are held at once.
  constexpr double term_calls = 4;
  constexpr double spectra = 3;
  constexpr double lists = 4;
  const MapCost cost{
      (std::ceil(fibres / wide_lanes) + 1) * batch + term_calls * length * call + transforms.setup_seconds,
      wide_lanes * length * (spectra * transforms.position_bytes + lists * sizeof(Word) * ring->width()) +
          transforms.setup_bytes};
  const auto make = [=, &nodes]() -> AxisMap {
    const auto chirp = std::make_shared<const Chirp>(ring, nodes.data(), *ratio, window);
    return {coefficients, count, wide_lanes, "geometric",
            [chirp] { return [chirp](Word* out, const Word* in, size_t n) { chirp->evaluate(out, in, n); }; }};
  };
  return {{cost, make}};
}

}  // namespace mpeval
