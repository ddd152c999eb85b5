#pragma once

#include <span>
#include <vector>

#include "core/word.hpp"

namespace mpeval {

inline constexpr std::uint64_t max_exponent = std::uint64_t{1} << 63;

/// A variable raised to an exponent from 1 to max_exponent.
struct Power {
  size_t variable;
  std::uint64_t exponent;

  bool operator==(const Power&) const = default;
};

/// A product of powers, by increasing variable. The empty one is 1.
using Monomial = std::span<const Power>;

/// The lexicographic order of exponent vectors: the order of a box's terms, last variable fastest.
bool precedes(Monomial a, Monomial b);

/// The sum of the exponents, saturating.
std::uint64_t total_degree(Monomial monomial);

/// Monomials stored end to end.
class MonomialList {
 public:
  void push_back(Monomial monomial) {
    powers_.insert(powers_.end(), monomial.begin(), monomial.end());
    starts_.push_back(powers_.size());
  }
  size_t size() const { return starts_.size() - 1; }
  Monomial operator[](size_t index) const {
    return {powers_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }

  bool operator==(const MonomialList&) const = default;

 private:
  std::vector<Power> powers_;
  std::vector<size_t> starts_{0};
};

/// Numbers distinct monomials in the order of their first insertion.
class MonomialIndex {
 public:
  static constexpr size_t absent = ~size_t{0};

  /// The monomial's number, which is size() before the call if it is new. It must not point into this index.
  size_t insert(Monomial monomial);
  size_t find(Monomial monomial) const { return slots_[slot_for(monomial)]; }
  size_t size() const { return monomials_.size(); }
  const MonomialList& monomials() const { return monomials_; }

 private:
  size_t slot_for(Monomial monomial) const;

  MonomialList monomials_;
  std::vector<size_t> slots_ = std::vector<size_t>(8, absent);
};

}  // namespace mpeval
