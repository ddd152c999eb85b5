#include "algebra/rings/channels/residue_transform.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/channels/residue_matrix.hpp"
#include "algebra/rings/primes.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

/// A cache line between arrays whose sizes are powers of two, so that they do not compete for the same sets.
constexpr size_t padding = 16;
/// How far ahead of a transform its output is fetched, in residues. Spectra are mostly written one after another.
constexpr size_t lookahead = 32768;

Residue primitive_root_of_unity(size_t order, Residue p) {
  Residue non_square = 2;
  while (power_mod(non_square, (p - 1) / 2, p) == 1) ++non_square;
  return power_mod(non_square, (p - 1) / order, p);
}

/// The first length / 2 powers of a root of that order, in bit-reversed order, and padding that kernels may load.
std::vector<Twiddle> bit_reversed_powers(Residue root, size_t length, Residue p) {
  std::vector<Twiddle> powers(length / 2 + padding, twiddle(1, p));
  for (size_t known = 1; known < length / 2; known *= 2) {
    const Residue factor = power_mod(root, length / 4 / known, p);
    for (size_t i = 0; i < known; ++i) powers[known + i] = twiddle(multiply_mod(powers[i].value, factor, p), p);
  }
  return powers;
}

Residue inverse_modulo_word(Residue odd) {
  Residue inverse = odd;
  for (int bits = 3; bits < 32; bits *= 2) inverse *= 2 - odd * inverse;
  return inverse;
}

/// 2^32 w / length modulo p: it undoes a product's Montgomery reduction and the transform, and applies the weight w.
Twiddle inverse_scale(Residue weight, size_t length, Residue p) {
  return twiddle(multiply_mod((Word{1} << 32) / length % p, weight, p), p);
}

std::uint64_t butterflies(const TransformShape& shape) {
  return shape.count * shape.lanes * shape.length / 2 * std::countr_zero(shape.length);
}

/// An inverse transform ends by scaling what it keeps.
std::uint64_t inverse_operations(const TransformShape& shape, Window window) {
  return butterflies(shape) + shape.count * shape.lanes * (window.kept + (window.monic ? 1 : 0));
}

std::uint64_t products(const SpectralSum& sum, size_t positions) {
  return (sum.b ? positions : 0) + (!sum.d ? 0 : sum.wraps ? positions / 2 : positions);
}

Residue* residues(Buffer<std::byte>& space, size_t count) {
  return reinterpret_cast<Residue*>(space.reserve(count * sizeof(Residue)));
}

/// A plane of a spectrum is a channel. A factor holds its values at the roots of unity, and a product holds its values
/// divided by 2^32, as Montgomery's reduction leaves them.
class ResidueTransforms final : public TransformBackend {
 public:
  ResidueTransforms(const Arithmetic& ring, size_t length, std::unique_ptr<const Channels> channels)
      : TransformBackend(ring, length, channels->size(), sizeof(Residue)),
        kernels_(kernels<TransformKernels>(ring.isa())),
        channels_(std::move(channels)) {
    for (size_t c = 0; c < channels_->size(); ++c) {
      const Residue p = channels_->modulus(c);
      if (c == 0 || primes_.back().p != p) {
        checkpoint(length);
        const Residue root = primitive_root_of_unity(length, p);
        roots_.push_back(bit_reversed_powers(root, length, p));
        roots_.push_back(bit_reversed_powers(inverse_mod(root, p), length, p));
      }
      primes_.push_back({p, inverse_modulo_word(p), roots_[roots_.size() - 2].data(), roots_.back().data()});
    }
  }

  std::unique_ptr<SpectralMatrix> matrix(const Pattern& pattern, size_t length, const Word* constants) const override;
  void describe(Details& details) const override { details["channels"] = channels_->size(); }

 private:
  class FrequencyMatrices;
  using Input = TransformInput;
  using Rows = Planes<Residue>;

  static Rows open(Spectrum x) { return planes<Residue>(x); }
  static PointwiseSum in_channel(const SpectralSum& sum, size_t c) {
    return {open(sum.a)[c], open(sum.b)[c], open(sum.c)[c], open(sum.d)[c], open(sum.e)[c], sum.wraps};
  }

  /// Room for the channels of so many elements.
  Rows room(size_t elements, Scratch& scratch) const {
    return {residues(scratch.rows, primes_.size() * (elements + padding)), elements + padding};
  }

  /// The channels of `in`, written to `spare` unless it has them.
  Rows split(const Source& in, Rows spare, size_t elements) const {
    if (const auto* internal = std::get_if<InternalRows>(&in)) return open(internal->place);
    channels_->split(spare.data, spare.stride, std::get<const Word*>(in), elements);
    return spare;
  }

  static Rows channels_of(const Target& target, Rows spare) {
    const auto* internal = std::get_if<InternalRows>(&target);
    return internal != nullptr ? open(internal->place) : spare;
  }

  /// Finishes a target from what inverse_channel() has written.
  void join(const Target& out, Rows sums, size_t elements, Scratch& scratch) const {
    if (const auto* rows = std::get_if<Word*>(&out)) return channels_->join(*rows, sums.data, sums.stride, elements);
    channels_->renew(sums.data, sums.stride, elements, scratch.words, ring().width());
  }

  void inverse_channel(size_t c, Residue* rows, Residue* work, const PointwiseSum& sum, Window window,
                       const TransformShape& shape) const {
    checkpoint(shape.count * shape.lanes * shape.length);
    const Residue p = primes_[c].p;
    const Residue one = channels_->weights()[c];
    kernels_.inverse(primes_[c], shape, rows, work, sum, window.first, window.kept,
                     inverse_scale(one, shape.length, p));
    for (size_t i = 0; window.monic && i < shape.count; ++i, rows += window.kept * shape.lanes) {
      std::transform(rows, rows + shape.lanes, rows, [=](Residue x) { return x - one + (x < one ? p : 0); });
    }
  }

  void forward(Spectrum out, const Source& in, Input input, const TransformShape& shape,
               Scratch& scratch) const override {
    const size_t elements = shape.count * shape.lanes * (input == Input::full ? shape.length : shape.length / 2);
    const CountedAs counted(butterflies(shape) - (input == Input::full ? 0 : elements));
    const Rows rows = split(in, room(elements, scratch), elements);
    for (size_t c = 0; c < primes_.size(); ++c) {
      checkpoint(elements);
      kernels_.forward(primes_[c], shape, open(out)[c], rows[c], input != Input::full, input == Input::monic,
                       open(out)[c] + lookahead);
    }
  }

  void inverse(const Target& out, const SpectralSum& sum, Window window, const TransformShape& shape,
               Scratch& scratch) const override {
    const size_t elements = shape.count * shape.lanes * window.kept;
    const CountedAs counted(inverse_operations(shape, window) +
                            products(sum, shape.count * shape.lanes * shape.length));
    const Rows sums = channels_of(out, room(elements, scratch));
    Residue* work = residues(scratch.work, shape.length * shape.lanes);
    for (size_t c = 0; c < primes_.size(); ++c) inverse_channel(c, sums[c], work, in_channel(sum, c), window, shape);
    join(out, sums, elements, scratch);
  }

  /// It finishes a channel before it starts the next.
  void convolve(const Target& out, const Source& in, Input input, const SpectralSum& sum, Window window,
                const TransformShape& shape, Scratch& scratch) const override {
    const size_t size = shape.count * shape.lanes * shape.length;
    const size_t inputs = input == Input::full ? size : size / 2;
    const size_t outputs = shape.count * shape.lanes * window.kept;
    const CountedAs counted(butterflies(shape) - (size - inputs) + products(sum, size) +
                            inverse_operations(shape, window));
    const Rows spare = room(std::max(inputs, outputs), scratch);
    const Rows rows = split(in, spare, inputs);
    const Rows sums = channels_of(out, spare);
    // Several polynomials' factors follow the work space of the inverse. One is transformed in place.
    const size_t start = shape.count == 1 ? 0 : shape.length * shape.lanes;
    Residue* work = residues(scratch.work, start + size);
    for (size_t c = 0; c < primes_.size(); ++c) {
      PointwiseSum terms = in_channel(sum, c);
      terms.a = work + start;
      kernels_.forward(primes_[c], shape, work + start, rows[c], input != Input::full, input == Input::monic,
                       sum.e ? terms.e : terms.b);
      inverse_channel(c, sums[c], work, terms, window, shape);
    }
    join(out, sums, outputs, scratch);
  }

  void values(Word* out, Spectrum factor, size_t positions) const override {
    MPEVAL_ASSERT(primes_.size() == 1 && primes_[0].p == ring().size());
    channels_->join(out, open(factor).data, open(factor).stride, positions);
  }

  const TransformKernels& kernels_;
  std::unique_ptr<const Channels> channels_;
  std::vector<std::vector<Twiddle>> roots_;
  /// One per channel.
  std::vector<TransformPrime> primes_;
};

/// A matrix of residues per channel and frequency. Constants are the same at every frequency, and are kept once.
class ResidueTransforms::FrequencyMatrices final : public SpectralMatrix {
 public:
  FrequencyMatrices(const ResidueTransforms& backend, const Pattern& pattern, size_t length, const Word* constants)
      : backend_(backend), pattern_(pattern), length_(length), frequencies_(constants != nullptr ? 1 : length) {
    MPEVAL_ASSERT(pattern.is_consistent());
    // p (-p^-1) + 1 is a multiple of 2^32, and its quotient is the inverse of 2^32.
    for (const TransformPrime& prime : backend.primes_) {
      factors_.push_back((Word{prime.p} * static_cast<Residue>(-prime.inverse) + 1) >> 32);
    }
    cells_ = constants != nullptr
                 ? centred_channels(backend.ring(), *backend.channels_, factors_, constants, pattern.cells)
                 : Buffer<std::int32_t>(saturating_multiply(factors_.size() * length, pattern.cells));
  }

  void set(size_t first, size_t count, Spectrum factor) override {
    MPEVAL_ASSERT(frequencies_ == length_ && count <= wide_lanes && first + count <= pattern_.cells);
    const size_t cells = pattern_.cells;
    const size_t length = length_;
    for (size_t c = 0; c < factors_.size(); ++c) {
      const Residue p = backend_.primes_[c].p;
      const Twiddle scale = twiddle(factors_[c], p);
      Residue* in = open(factor)[c];
      kernels<ResidueKernels>(backend_.ring().isa()).combine(p, in, in, 0, &scale, 1, length * wide_lanes);
      for (size_t k = 0; k < length; ++k, in += wide_lanes) {
        std::int32_t* out = &cells_[(c * length + k) * cells + first];
        // The next frequencies' cells are too far apart for the processor to foresee.
        constexpr size_t ahead = 8;
        if (k + ahead < length) __builtin_prefetch(out + ahead * cells + count - 1, 1);
        for (size_t i = 0; i < count; ++i) out[i] = centred(in[i], p);
      }
    }
  }

  void multiply(const Spectra& out, const Spectra& b, size_t n) const override {
    MPEVAL_ASSERT(spacing(out) == spacing(b) && (n == b.lanes() || b.lanes() == wide_lanes));
    if (pattern_.rows == 0) return;
    record_product(residue_kernel(backend_.ring().isa()));
    n == b.lanes() ? multiply_in_place(out, b) : multiply_gathered(out, b, n);
    operation_count += pattern_.cells * length_ * n;
  }

 private:
  void multiply_at(size_t channel, size_t frequency, Residue* out, const Residue* b, size_t stride, size_t n) const {
    const auto kernel = [product = product_, p = backend_.primes_[channel].p](const auto& part) { product(p, part); };
    const std::int32_t* cells = cells_.data() + (channel * frequencies_ + frequency) * pattern_.cells;
    for (const Panel& panel : pattern_.panels) panel.multiply(kernel, cells, 1, b, out, stride, n);
  }

  /// Where each row is one spectrum.
  void multiply_in_place(const Spectra& out, const Spectra& b) const {
    const size_t n = length_ * b.lanes() / frequencies_;
    const Rows outputs = open(out[0]);
    const Rows inputs = open(b[0]);
    for (size_t c = 0; c < factors_.size(); ++c) {
      for (size_t k = 0; k < frequencies_; ++k)
        multiply_at(c, k, outputs[c] + k * n, inputs[c] + k * n, spacing(b) / sizeof(Residue), n);
    }
  }

  void multiply_gathered(const Spectra& out, const Spectra& b, size_t n) const {
    std::vector<Residue> inputs(round_up(pattern_.columns * n, wide_lanes));
    // The lanes past the last entry will be transformed too, so they must hold residues. They stay zero.
    std::vector<Residue> outputs(round_up(pattern_.rows * n, wide_lanes));
    const size_t step = spacing(b) / sizeof(Residue);
    for (size_t c = 0; c < factors_.size(); ++c) {
      const Residue* from = open(b[0])[c];
      Residue* to = open(out[0])[c];
      for (size_t k = 0; k < length_; ++k, from += wide_lanes, to += wide_lanes) {
        for (size_t i = 0; i * wide_lanes < inputs.size(); ++i)
          std::copy_n(from + i * step, wide_lanes, &inputs[i * wide_lanes]);
        multiply_at(c, frequencies_ == 1 ? 0 : k, outputs.data(), inputs.data(), n, n);
        for (size_t i = 0; i * wide_lanes < outputs.size(); ++i)
          std::copy_n(&outputs[i * wide_lanes], wide_lanes, to + i * step);
      }
    }
  }

  const ResidueTransforms& backend_;
  ResidueProduct product_ = residue_product(backend_.ring().isa());
  Pattern pattern_;
  size_t length_;
  size_t frequencies_;
  /// 1 / 2^32 in each channel. The matrix kernel has no Montgomery reduction, so the cells carry its factor.
  std::vector<Residue> factors_;
  /// By channel, frequency and cell, and centred.
  Buffer<std::int32_t> cells_;
};

std::unique_ptr<SpectralMatrix> ResidueTransforms::matrix(const Pattern& pattern, size_t length,
                                                          const Word* constants) const {
  return std::make_unique<FrequencyMatrices>(*this, pattern, length, constants);
}

}  // namespace

std::unique_ptr<const TransformBackend> residue_transforms(const Arithmetic& ring, size_t length,
                                                           std::unique_ptr<const Channels> channels) {
  return std::make_unique<ResidueTransforms>(ring, length, std::move(channels));
}

TransformCost residue_transform_cost(Isa isa, const ChannelCost& channels, size_t length) {
  // The depth of a matrix matters only to Eigen's choice of precision, and only up to this.
  constexpr double depth = 32;
  // Fitted: what a product loses on operands that are not in the cache, and what Eigen loses on one as narrow as the
  // lanes.
  constexpr double overhead = 1.2;
  constexpr double narrow_eigen_overhead = 1.7;
  // Fitted, in Costs::prepared_term: finding a prime with its root, and tabulating a power of the root.
  constexpr double prime_terms = 250;
  constexpr double power_terms = 0.25;
  const Costs& cost = costs(isa);
  const double count = channels.channels;
  const double term = count * residue_product_seconds(isa, channels.modulus, depth);
  return {.possible = true,
          .has_values = channels.is_ring,
          .butterfly_seconds = count * cost.butterfly,
          .input_seconds = channels.split_seconds,
          .output_seconds = channels.join_seconds,
          .cell_seconds = (products_on_eigen(isa) ? narrow_eigen_overhead : overhead) * term,
          .constant_cell_seconds = overhead * term,
          .row_seconds = packing_terms * term,
          .position_bytes = count * sizeof(Residue),
          .pass_seconds = count * cost.call,
          .setup_seconds = count * (prime_terms + power_terms * length) * cost.prepared_term,
          // The roots, and as much again for the constants of the channels and to spare.
          .setup_bytes = count * 2 * length * sizeof(Twiddle)};
}

}  // namespace mpeval
