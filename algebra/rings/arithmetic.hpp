#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "algebra/kernels/tables.hpp"
#include "core/operations.hpp"
#include "core/ring_spec.hpp"

namespace mpeval {

class Channels;
class Extension;
class Matrix;
class TransformBackend;
struct ChannelCost;
struct ChannelRequest;
struct MatrixCost;
struct Pattern;
struct TransformCost;

inline Operand each(const Word* elements) { return {elements, 1}; }
inline Operand single(const Word* element) { return {element, 0}; }

/// A ring's operations on arrays of reduced elements, width() words each and laid out as RingSpec says.
///
/// An operation acts on `n` elements position by position, so that one call fills the vector unit and an algorithm
/// needs no template. An output may be one of the input arrays, but must not overlap an input otherwise. Threads may
/// share the object, and it must outlive the matrices and transforms that it makes.
class Arithmetic {
 public:
  virtual ~Arithmetic() = default;

  size_t width() const { return one_.size(); }
  Isa isa() const { return isa_; }
  bool is_field() const { return is_field_; }
  /// The number of elements, saturating.
  std::uint64_t size() const { return size_; }
  const Word* zero() const { return zero_.data(); }
  const Word* one() const { return one_.data(); }

  void add(Word* out, const Word* a, const Word* b, size_t n) const {
    const CountedAs counted(n);
    add_elements(out, a, b, n);
  }
  void subtract(Word* out, const Word* a, const Word* b, size_t n) const {
    const CountedAs counted(n);
    subtract_elements(out, a, b, n);
  }
  /// out = a b + c.
  void multiply_add(Word* out, const Word* a, Operand b, Operand c, size_t n) const {
    const CountedAs counted(n);
    multiply_add_elements(out, a, b, c, n);
  }
  void multiply(Word* out, const Word* a, const Word* b, size_t n) const {
    multiply_add(out, a, each(b), single(zero()), n);
  }
  /// Multiplies by one element.
  void scale(Word* out, const Word* a, const Word* factor, size_t n) const {
    multiply_add(out, a, single(factor), single(zero()), n);
  }
  void negate(Word* out, const Word* a, size_t n) const;
  /// Repeats one element.
  void fill(Word* out, const Word* element, size_t n) const;
  bool is_zero(const Word* a) const;
  bool is_one(const Word* a) const;
  void power(Word* out, const Word* a, std::uint64_t exponent) const;

  /// Inverts one element, or returns false if it is no unit.
  virtual bool invert(Word* out, const Word* a) const = 0;
  /// Inverts n elements in place, with one inversion and about 3n products. Returns false if one is no unit.
  bool invert_all(Word* elements, size_t n) const;

  /// The element that is `index` when packed, for an index below size().
  virtual void element_at(Word* out, std::uint64_t index) const = 0;
  /// The converse of element_at(), saturating.
  virtual std::uint64_t index_of(const Word* a) const = 0;

  /// The predicted time of multiply_add() on n elements.
  virtual double multiply_seconds(double n) const = 0;
  /// The same where `b` is a single element.
  virtual double scale_seconds(double n) const { return multiply_seconds(n); }

  /// `cells` holds an element for each cell of the pattern. By default, products go through the ring's channels, or
  /// through multiply_add() if it has none.
  virtual std::unique_ptr<const Matrix> matrix(Pattern pattern, const Word* cells) const;
  /// For a matrix with about `depth` columns.
  virtual MatrixCost matrix_cost(double depth) const;

  /// Transforms up to `length`, a power of two, for products that sum at most `summands` products of elements. By
  /// default they go through the ring's channels. Throws LimitError where transform_cost() says they are not possible.
  virtual std::unique_ptr<const TransformBackend> transforms(size_t length, double summands) const;
  virtual TransformCost transform_cost(size_t length, double summands) const;

  // The rest is for those defaults and for extensions of this ring, and not for algorithms.

  /// Null by default. It is called only where channel_cost() says that the request is possible.
  virtual std::unique_ptr<const Channels> channels(const ChannelRequest& request) const;
  virtual ChannelCost channel_cost(const ChannelRequest& request) const;
  /// invert() for a nonzero element of an extension of this ring. The default is a power, and throws LimitError
  /// unless the extension is a field of fewer than 2^64 elements.
  virtual bool invert_in(const Extension& extension, Word* out, const Word* a) const;

 protected:
  /// `one` is the first word of the element 1, whose others are zero.
  Arithmetic(size_t width, std::uint64_t size, bool is_field, Isa isa, Word one = 1);

  /// Calls multiply_add(out, a, b, c, n) on parts of long arrays, with a checkpoint before each. It is for elements of
  /// several words, whose product is much more work than the one operation that it counts as. Inlined, it would slow
  /// its caller's path for single words.
  template <class MultiplyAdd>
  [[gnu::noinline]] void multiply_add_in_runs(Word* out, const Word* a, Operand b, Operand c, size_t n,
                                              MultiplyAdd multiply_add) const {
    constexpr size_t run = 256;
    const size_t w = width();
    for (size_t first = 0; first < n; first += run) {
      const size_t count = std::min(run, n - first);
      const size_t at = first * w;
      checkpoint(count * w * w);
      multiply_add(out + at, a + at, Operand{b.data + at * b.step, b.step}, Operand{c.data + at * c.step, c.step},
                   count);
    }
  }

 private:
  virtual void add_elements(Word* out, const Word* a, const Word* b, size_t n) const = 0;
  virtual void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const = 0;
  virtual void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const = 0;

  std::vector<Word> zero_;
  std::vector<Word> one_;
  std::uint64_t size_;
  bool is_field_;
  Isa isa_;
};

using SharedArithmetic = std::shared_ptr<const Arithmetic>;

SharedArithmetic make_arithmetic(const RingSpec& ring, Isa isa);

}  // namespace mpeval
