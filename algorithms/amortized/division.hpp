#pragma once

#include <optional>

#include "algebra/rings/transform.hpp"
#include "algorithms/amortized/weights.hpp"

namespace mpeval::amortized {

/// Division by one monic polynomial, whose leading term under a weight comes first. The remainder has no multiple of
/// that term's monomial, which makes it unique, and no zero coefficient. Some term of the dividend must be such a
/// multiple, and its monomials must be distinct. Each thread has its own divider.
class Divider {
 public:
  /// A division that would need more than `memory` bytes throws LimitError.
  Divider(SharedArithmetic field, double memory) : field_(std::move(field)), memory_(memory) {}

  /// By Kronecker packing, which leaves up to k! slots per monomial in k variables, and relaxed multiplication.
  WeightedTerms remainder(const Weight& weight, const WeightedTerms& dividend, const WeightedTerms& divisor);

  const SharedArithmetic& field() const { return field_; }
  double memory() const { return memory_; }

 private:
  class Relaxed;
  void check_room(double bytes) const;
  /// One that reaches this length. It lasts until the next call.
  Transform& transform(size_t length);

  SharedArithmetic field_;
  double memory_;
  size_t longest_ = 0;
  std::unique_ptr<const TransformBackend> backend_;
  std::optional<Transform> transform_;
  /// The factors of the divisor's first 2^i slots, at index i.
  std::vector<std::optional<Spectra>> factors_;
  Buffer<Word> words_;
};

}  // namespace mpeval::amortized
