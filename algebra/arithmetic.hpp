#pragma once

#include <memory>
#include <vector>

#include "core/isa.hpp"
#include "core/ring_spec.hpp"

namespace mpeval {

/// A ring's operations on arrays of reduced elements, width() words each and laid out as RingSpec says.
///
/// An operation acts on `n` elements position by position, so that one call fills the vector unit and an algorithm
/// needs no template. An output may be one of the inputs, but must not overlap one otherwise. Threads may share it.
class Arithmetic {
 public:
  virtual ~Arithmetic() = default;

  size_t width() const { return width_; }

  virtual void add(Word* out, const Word* a, const Word* b, size_t n) const = 0;
  virtual void subtract(Word* out, const Word* a, const Word* b, size_t n) const = 0;
  virtual void negate(Word* out, const Word* a, size_t n) const = 0;
  virtual void multiply(Word* out, const Word* a, const Word* b, size_t n) const = 0;
  /// Inverts one element, or returns false if it is no unit.
  virtual bool invert(Word* out, const Word* a) const = 0;

 protected:
  explicit Arithmetic(size_t width) : width_(width) {}

 private:
  size_t width_;
};

std::shared_ptr<const Arithmetic> make_arithmetic(const RingSpec& ring, Isa isa);

}  // namespace mpeval
