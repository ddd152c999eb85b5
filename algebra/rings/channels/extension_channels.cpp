#include <algorithm>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/extension.hpp"
#include "algebra/rings/primes.hpp"
#include "core/buffer.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

constexpr size_t elements_at_once = 128;

/// Entry (i, t) is coefficient i of the polynomial modulo p that is 1 at t and 0 at the other points below `points`.
std::vector<Twiddle> lagrange_matrix(size_t points, Residue p) {
  std::vector<Residue> vanishing{1};
  for (size_t t = 0; t < points; ++t) {
    vanishing.insert(vanishing.begin(), 0);
    for (size_t i = 0; i <= t; ++i) vanishing[i] = (vanishing[i] + multiply_mod(vanishing[i + 1], p - t, p)) % p;
  }
  std::vector<Twiddle> matrix(points * points);
  std::vector<Residue> cofactor(points);
  for (size_t t = 0; t < points; ++t) {
    checkpoint(points);
    Residue coefficient = 0;
    Residue value = 0;
    for (size_t i = points; i-- > 0;) {
      cofactor[i] = coefficient = (multiply_mod(coefficient, t, p) + vanishing[i + 1]) % p;
      value = (multiply_mod(value, t, p) + coefficient) % p;
    }
    const Residue scale = inverse_mod(value, p);
    for (size_t i = 0; i < points; ++i) matrix[i * points + t] = twiddle(multiply_mod(cofactor[i], scale, p), p);
  }
  return matrix;
}

class ExtensionChannels final : public Channels {
 public:
  ExtensionChannels(const Extension& ring, std::unique_ptr<const Channels> base)
      : ring_(ring),
        base_(std::move(base)),
        kernels_(kernels<ResidueKernels>(ring.isa())),
        points_(2 * ring.degree() - 1) {
    for (size_t c = 0; c < base_->size(); ++c) {
      const Residue p = base_->modulus(c);
      for (size_t t = 0; t < points_; ++t) {
        add_channel(p, base_->weights()[c]);
        Residue power = 1;
        for (size_t i = 0; i < ring.degree(); ++i, power = multiply_mod(power, t, p))
          powers_.push_back(twiddle(power, p));
      }
      const std::vector<Twiddle> matrix = lagrange_matrix(points_, p);
      lagrange_.insert(lagrange_.end(), matrix.begin(), matrix.end());
    }
  }

  void split(Residue* out, size_t stride, const Word* in, size_t n) const override {
    const size_t e = ring_.degree();
    in_runs(n, [&](size_t first, size_t count, Word* planes, Residue* digits) {
      ring_.to_planes(planes, in + first * ring_.width(), count);
      base_->split(digits, e * count, planes, e * count);
      for (size_t c = 0; c < size(); ++c) {
        kernels_.combine(modulus(c), out + c * stride + first, digits + c / points_ * e * count, count, &powers_[c * e],
                         e, count);
      }
    });
  }

  void join(Word* out, const Residue* in, size_t stride, size_t n) const override {
    in_runs(n, [&](size_t first, size_t count, Word* planes, Residue* digits) {
      for (size_t c = 0; c < size(); ++c) {
        kernels_.combine(modulus(c), digits + c * count, in + c / points_ * points_ * stride + first, stride,
                         &lagrange_[c * points_], points_, count);
      }
      base_->join(planes, digits, points_ * count, points_ * count);
      ring_.reduce_planes(out + first * ring_.width(), planes, count);
    });
  }

 private:
  /// Calls convert(first, count, planes, digits) on runs of the elements, with room for a product's digits.
  template <class Convert>
  void in_runs(size_t n, Convert convert) const {
    const size_t run = std::min(n, elements_at_once);
    Buffer<Word> planes(points_ * run * ring_.base().width());
    Buffer<Residue> digits(size() * run);
    for (size_t first = 0; first < n; first += run) {
      checkpoint(run * size() * points_);
      convert(first, std::min(run, n - first), planes.data(), digits.data());
    }
  }

  const Extension& ring_;
  std::unique_ptr<const Channels> base_;
  const ResidueKernels& kernels_;
  size_t points_;
  /// A row per channel: of the matrix that evaluates, and of the one that interpolates.
  std::vector<Twiddle> powers_;
  std::vector<Twiddle> lagrange_;
};

/// A digit of a product sums up to e products of digits, and the product is found from 2e - 1 values.
ChannelRequest base_request(const Extension& ring, const ChannelRequest& request) {
  return {request.summands * ring.degree(), request.root_order, std::max(request.points, 2 * ring.degree() - 1)};
}

}  // namespace

std::unique_ptr<const Channels> Extension::channels(const ChannelRequest& request) const {
  return std::make_unique<ExtensionChannels>(*this, base_->channels(base_request(*this, request)));
}

ChannelCost Extension::channel_cost(const ChannelRequest& request) const {
  const ChannelCost base = base_->channel_cost(base_request(*this, request));
  const double digits = degree();
  const double values = 2 * digits - 1;
  const Costs& cost = costs(isa());
  const double per_term = base.channels * values * cost.residue_term;
  const double transposition = digits * base_->width() * cost.word_move();
  constexpr double usual_run = elements_at_once / 2.0;
  const double reduction = reduction_calls() * base_->multiply_seconds(usual_run) / usual_run;
  return {.possible = base.possible && digits <= most_channel_degree,
          .channels = base.channels * values,
          .modulus = base.modulus,
          .split_seconds = transposition + digits * (base.split_seconds + per_term),
          .join_seconds = transposition + values * (base.join_seconds + per_term) + reduction,
          .is_ring = base.is_ring && degree() == 1};
}

}  // namespace mpeval
