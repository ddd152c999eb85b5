#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "algebra/channels/channels.hpp"
#include "core/buffer.hpp"

// Univariate arithmetic runs on *lanes*: a polynomial is an array of rows, one per coefficient and the constant one
// first, and a row holds that coefficient of each of several independent polynomials.
namespace mpeval {

/// So many lanes fill the widest vector. The only other choice is one lane.
inline constexpr size_t wide_lanes = 16;

/// Values at roots of unity, in each channel of a ring. It is either a *factor*, made by Transform::forward(), or a
/// *product*: a sum of products of two factors, which Transform::inverse() takes.
/// The first half of a polynomial's spectrum is the spectrum of half the length.
struct Spectrum {
  Residue* data = nullptr;
  /// From one channel to the next.
  size_t stride = 0;

  Spectrum operator+(size_t offset) const { return {data + offset, stride}; }
};

/// A product that is yet to be computed: a alone, or a b + c d + e, where a to d are factors and e is a product.
/// Spectra without data are left out.
struct SpectralSum {
  Spectrum a;
  Spectrum b;
  Spectrum c;
  Spectrum d;
  Spectrum e;
  /// Whether c d has half the length, and its coefficients go to both halves of the sum's. For one polynomial only.
  bool wraps = false;
};

/// Coefficients `first` to first + kept - 1 of a product modulo x^length - 1.
struct Window {
  size_t length;
  size_t first;
  size_t kept;
  /// Whether to drop the leading 1 of a product of two monic polynomials, which has wrapped around to coefficient 0.
  bool monic = false;
};

/// Coefficients that only pass from one transform to the next, held like a spectrum in the channels. They take less
/// of the cache than words, and no conversion where a ring is its own channel.
struct SplitRows {
  Spectrum channels;
};

using Source = std::variant<const Word*, SplitRows>;
using Target = std::variant<Word*, SplitRows>;

inline Source source(const Target& written) {
  return std::visit([](auto rows) { return Source(rows); }, written);
}

/// The channels and roots of unity for products over a ring. Threads may share it.
class TransformTables {
 public:
  /// For transforms up to `length`, a power of two, and products that sum at most `summands` products of elements.
  /// Throws LimitError where channel_cost() finds that impossible.
  TransformTables(SharedArithmetic ring, size_t length, double summands);

  const Arithmetic& ring() const { return *ring_; }
  const Channels& channels() const { return *channels_; }
  const TransformPrime& prime(size_t channel) const { return primes_[channel]; }

 private:
  SharedArithmetic ring_;
  std::unique_ptr<const Channels> channels_;
  std::vector<std::vector<Twiddle>> roots_;
  std::vector<TransformPrime> primes_;
};

/// Cyclic products of polynomials on a fixed number of lanes. It holds scratch space, so each thread has its own.
class Transform {
 public:
  /// What forward() is given for a transform of length n.
  enum class Input {
    /// n coefficients.
    full,
    /// n / 2 coefficients.
    half,
    /// n / 2 coefficients, and an implied leading 1.
    monic
  };

  /// The tables must outlive it.
  Transform(const TransformTables& tables, size_t lanes);

  const TransformTables& tables() const { return tables_; }
  const Arithmetic& ring() const { return tables_.ring(); }
  size_t lanes() const { return lanes_; }
  /// The words of so many rows.
  size_t words(size_t rows) const { return rows * lanes_ * ring().width(); }
  static size_t least_length(size_t lanes) { return lanes == 1 ? 64 : 1; }
  /// What follows so many rows.
  Target after(const Target& start, size_t rows) const;

  /// The factors of `count` polynomials, one after another.
  void forward(Spectrum out, const Source& in, size_t length, Input input, size_t count = 1);
  /// Computes a sum on `rows` rows.
  void multiply(Spectrum out, const SpectralSum& sum, size_t rows) const;
  /// A window of each of `count` sums.
  void inverse(const Target& out, const SpectralSum& sum, Window window, size_t count = 1);
  /// inverse() of a sum whose `a` is the factor of `in`, which `out` may overlap. It finishes a channel before it
  /// starts the next, and so stays within the cache.
  void convolve(const Target& out, const Source& in, Input input, SpectralSum sum, Window window, size_t count = 1);

 private:
  /// Room for the channels of so many elements.
  Spectrum room(size_t elements);
  /// The channels of `in`, written to `spare` unless it has them.
  Spectrum split(const Source& in, Spectrum spare, size_t elements) const;
  void inverse_channel(size_t channel, Spectrum out, const SpectralSum& sum, Window window, size_t count);
  /// Finishes a target from what inverse_channel() has written.
  void join(const Target& out, Spectrum sums, size_t elements);

  const TransformTables& tables_;
  const TransformKernels& kernels_;
  size_t lanes_;
  Buffer<Residue> coefficients_;
  Buffer<Residue> work_;
  Buffer<Word> words_;
};

/// Storage for `count` spectra of `rows` rows each. Copies share it.
class Spectra {
 public:
  Spectra(const Transform& transform, size_t rows, size_t count = 1);

  Spectrum operator[](size_t index) { return {data_->data() + index * spacing(), stride_}; }
  /// From one spectrum to the next.
  size_t spacing() const { return spacing_; }

 private:
  size_t stride_;
  size_t spacing_;
  std::shared_ptr<Buffer<Residue>> data_;
};

/// What transforms of one length cost over a ring, per lane.
struct TransformCost {
  ChannelCost channels;
  double butterfly_seconds = 0;

  TransformCost(const Arithmetic& ring, size_t length, double summands);

  /// Per coefficient of a polynomial: `units` transforms of about the given length, where one of twice the length is
  /// two units, with `splits` and `joins` conversions.
  double seconds(double length, double units, double splits, double joins) const;
};

}  // namespace mpeval
