#pragma once

#include "algebra/rings/arithmetic.hpp"

namespace mpeval {

/// B[a]/(m) for a ring B and a monic m.
///
/// *Planes* are n elements taken apart: first all their constant digits as elements of B, then all those of a, ...
class Extension : public Arithmetic {
 public:
  const Arithmetic& base() const { return *base_; }
  size_t degree() const { return minus_tail_.size() / base_->width(); }
  /// The digits of a^degree().
  const std::vector<Word>& minus_tail() const { return minus_tail_; }

  virtual void to_planes(Word* planes, const Word* in, size_t n) const = 0;
  virtual void from_planes(Word* out, const Word* planes, size_t n) const = 0;
  /// Reduces 2 degree() - 1 planes modulo m, overwriting them, and writes the elements.
  void reduce_planes(Word* out, Word* planes, size_t n) const;
  /// The number of calls of the base's multiply_add() that reduce_planes() makes.
  double reduction_calls() const { return (degree() - 1.0) * tail_terms_.size(); }

  bool invert(Word* out, const Word* a) const final;
  void element_at(Word* out, std::uint64_t index) const final;
  std::uint64_t index_of(const Word* a) const final;

  /// Its values at a = 0, 1, ..., 2 degree() - 2 in each of its base's channels. A product is interpolated from them,
  /// and then reduced modulo m.
  std::unique_ptr<const Channels> channels(const ChannelRequest& request) const override;
  ChannelCost channel_cost(const ChannelRequest& request) const override;

 protected:
  /// `tail` is the digits of m below its leading 1.
  Extension(const SharedArithmetic& base, const std::vector<Word>& tail, size_t width, bool is_field);

 private:
  SharedArithmetic base_;
  std::vector<Word> minus_tail_;
  /// The places of the tail's nonzero digits.
  std::vector<size_t> tail_terms_;
};

}  // namespace mpeval
