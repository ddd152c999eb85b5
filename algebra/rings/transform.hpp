#pragma once

#include <cmath>
#include <memory>
#include <variant>

#include "algebra/rings/arithmetic.hpp"
#include "algebra/rings/pattern.hpp"
#include "core/assert.hpp"
#include "core/buffer.hpp"
#include "mpeval/options.hpp"

// Transforms run on *lanes*: a polynomial is an array of rows, one per coefficient and the constant one first, and a
// row holds that coefficient of each of several independent polynomials. A *position* is one lane of one row.
namespace mpeval {

/// So many lanes fill the widest vector. The only other choice is one lane.
inline constexpr size_t wide_lanes = 16;

/// A place in Spectra. What it holds is known only to the ring's TransformBackend, and is either a *factor*, made by
/// Transform::forward(), or a *product*: a sum of products of two factors, which Transform::inverse() takes.
class Spectrum {
 public:
  /// No place.
  Spectrum() = default;
  explicit operator bool() const { return data_ != nullptr; }
  /// The place so many positions further on.
  Spectrum operator+(size_t positions) const {
    return {data_ + positions * position_bytes_, plane_bytes_, position_bytes_};
  }

 private:
  friend class Spectra;
  friend class TransformBackend;
  Spectrum(std::byte* data, size_t plane_bytes, size_t position_bytes)
      : data_(data), plane_bytes_(plane_bytes), position_bytes_(position_bytes) {}

  std::byte* data_ = nullptr;
  size_t plane_bytes_ = 0;
  size_t position_bytes_ = 0;
};

/// A product that is yet to be computed: the product a alone, or a b + c d + e, where a to d are factors and e is a
/// product. Those that are no place are left out.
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

/// Coefficients that only pass from one transform to the next, and so stay in the backend's own form, a position each.
/// That can take less of the cache than words, and save their conversion. A transform that reads them may spoil them.
struct InternalRows {
  Spectrum place;
};

using Source = std::variant<const Word*, InternalRows>;
using Target = std::variant<Word*, InternalRows>;

inline Source source(const Target& written) {
  return std::visit([](auto rows) { return Source(rows); }, written);
}

/// What a forward transform of length n is given.
enum class TransformInput {
  /// n coefficients.
  full,
  /// n / 2 coefficients.
  half,
  /// n / 2 coefficients, and an implied leading 1.
  monic
};

class Transform;

/// Storage for `count` spectra of `rows` rows each. Copies share it.
class Spectra {
 public:
  Spectra(const Transform& transform, size_t rows, size_t count = 1);

  Spectrum operator[](size_t index) const {
    MPEVAL_ASSERT(index * spacing_ < data_->size());
    return {data_->data() + index * spacing_, plane_bytes_, position_bytes_};
  }
  size_t lanes() const { return lanes_; }

 private:
  friend class TransformBackend;

  size_t lanes_;
  size_t position_bytes_;
  size_t plane_bytes_;
  /// The bytes from one spectrum to the next.
  size_t spacing_;
  std::shared_ptr<Buffer<std::byte>> data_;
};

/// A matrix of polynomials modulo x^length - 1, kept in the form in which it multiplies factors. Threads may share it.
class SpectralMatrix {
 public:
  virtual ~SpectralMatrix() = default;

  /// Sets `count` cells, from `first` on, to the first lanes of a factor on wide_lanes lanes, which it may spoil.
  /// Threads may set different cells at the same time.
  virtual void set(size_t first, size_t count, Spectrum factor) = 0;
  /// out = this matrix times b, where each row of b is n factors and each row of out n products. Entries fill the lanes
  /// of one spectrum after another, row by row. Both have spectra of `length` rows, and of wide_lanes lanes unless n
  /// is their lanes.
  virtual void multiply(const Spectra& out, const Spectra& b, size_t n) const = 0;
};

/// A ring's way to multiply polynomials, with what it has precomputed. Callers use it through a Transform, whose
/// functions say what those of the same names here must do. Each counts its operations. Threads may share it.
class TransformBackend {
 public:
  /// A thread's space, for the backend to use as it likes.
  struct Scratch {
    Buffer<std::byte> rows;
    Buffer<std::byte> work;
    Buffer<Word> words;
  };

  virtual ~TransformBackend() = default;

  const Arithmetic& ring() const { return ring_; }
  /// With `constants`, which has an element for each cell, the matrix is complete. Without, each cell must be set.
  /// The backend must outlive it.
  virtual std::unique_ptr<SpectralMatrix> matrix(const Pattern& pattern, size_t length,
                                                 const Word* constants) const = 0;
  /// Adds what statistics should show of it.
  virtual void describe(Details& /*details*/) const {}

 protected:
  /// A spectrum is `planes` arrays, each with `position_bytes` bytes per position.
  TransformBackend(const Arithmetic& ring, size_t longest, size_t planes, size_t position_bytes)
      : ring_(ring), longest_(longest), planes_(planes), position_bytes_(position_bytes) {}

  /// The inside of a spectrum. The stride counts entries, from one plane to the next.
  template <class Entry>
  struct Planes {
    Entry* data;
    size_t stride;

    /// Null for no place.
    Entry* operator[](size_t plane) const { return data + plane * stride; }
  };
  template <class Entry>
  static Planes<Entry> planes(Spectrum x) {
    return {reinterpret_cast<Entry*>(x.data_), x.plane_bytes_ / sizeof(Entry)};
  }
  /// The bytes from one spectrum to the next.
  static size_t spacing(const Spectra& spectra) { return spectra.spacing_; }

 private:
  friend class Spectra;
  friend class Transform;

  virtual void forward(Spectrum out, const Source& in, TransformInput input, const TransformShape& shape,
                       Scratch& scratch) const = 0;
  virtual void inverse(const Target& out, const SpectralSum& sum, Window window, const TransformShape& shape,
                       Scratch& scratch) const = 0;
  virtual void convolve(const Target& out, const Source& in, TransformInput input, const SpectralSum& sum,
                        Window window, const TransformShape& shape, Scratch& scratch) const = 0;
  /// Needed only by a backend whose cost claims has_values.
  virtual void values(Word* out, Spectrum factor, size_t positions) const;

  const Arithmetic& ring_;
  size_t longest_;
  size_t planes_;
  size_t position_bytes_;
};

/// Cyclic products of polynomials on a fixed number of lanes. It holds scratch space, so each thread has its own.
/// A length is a power of two, from least_length() up to what the backend was made for.
class Transform {
 public:
  using Input = TransformInput;

  /// The backend must outlive it.
  Transform(const TransformBackend& backend, size_t lanes) : backend_(backend), lanes_(lanes) {
    MPEVAL_ASSERT(lanes == 1 || lanes == wide_lanes);
  }

  const TransformBackend& backend() const { return backend_; }
  const Arithmetic& ring() const { return backend_.ring(); }
  size_t lanes() const { return lanes_; }
  /// The words of so many rows.
  size_t words(size_t rows) const { return rows * lanes_ * ring().width(); }
  static size_t least_length(size_t lanes) { return lanes == 1 ? 64 : 1; }
  /// What follows so many rows.
  Target after(const Target& start, size_t rows) const;

  /// The factors of `count` polynomials, one after another.
  void forward(Spectrum out, const Source& in, size_t length, Input input, size_t count = 1) {
    MPEVAL_ASSERT(out && serves({length, 0, length}));
    backend_.forward(out, in, input, {length, lanes_, count}, scratch_);
  }
  /// A window of each of `count` sums.
  void inverse(const Target& out, const SpectralSum& sum, Window window, size_t count = 1) {
    MPEVAL_ASSERT(sum.a && serves(window) && (count == 1 || !sum.wraps));
    backend_.inverse(out, sum, window, {window.length, lanes_, count}, scratch_);
  }
  /// inverse() of a sum whose `a` is the factor of `in`, which `out` may overlap. That factor need not leave the cache.
  void convolve(const Target& out, const Source& in, Input input, const SpectralSum& sum, Window window,
                size_t count = 1) {
    MPEVAL_ASSERT(!sum.a && sum.b && serves(window) && (count == 1 || !sum.wraps));
    backend_.convolve(out, in, input, sum, window, {window.length, lanes_, count}, scratch_);
  }
  /// Where TransformCost::has_values: a factor's polynomials at the ring's roots of unity of order `length`, a row per
  /// root. The order of the roots depends on nothing but the backend and the length.
  void values(Word* out, Spectrum factor, size_t length) const { backend_.values(out, factor, length * lanes_); }

 private:
  bool serves(Window window) const;

  const TransformBackend& backend_;
  size_t lanes_;
  TransformBackend::Scratch scratch_;
};

/// What Arithmetic::transforms() costs. Unless it says otherwise, a figure is per position.
struct TransformCost {
  /// If not, the rest is zero.
  bool possible = false;
  /// Whether Transform::values() works.
  bool has_values = false;
  /// A butterfly, which serves two positions.
  double butterfly_seconds = 0;
  /// Bringing a coefficient into the backend's form, and out of it.
  double input_seconds = 0;
  double output_seconds = 0;
  /// Within SpectralMatrix::multiply(): a cell that is a polynomial, a cell that is a constant, and a row of b or out.
  double cell_seconds = 0;
  double constant_cell_seconds = 0;
  double row_seconds = 0;
  /// Of a spectrum, or of a cell of a SpectralMatrix.
  double position_bytes = 0;
  /// Not per position: the calls of kernels in one pass over a spectrum, however short.
  double pass_seconds = 0;
  /// Not per position: making the backend, and its size.
  double setup_seconds = 0;
  double setup_bytes = 0;

  /// Per coefficient of a polynomial: `units` transforms of about the given length, where one of twice the length is
  /// two units, with so many conversions in and out.
  double seconds(double length, double units, double inputs, double outputs) const {
    // The pointwise product and the scaling add about a level to each transform.
    return units * butterfly_seconds * (std::log2(length) + 1) / 2 + inputs * input_seconds + outputs * output_seconds;
  }
};

}  // namespace mpeval
