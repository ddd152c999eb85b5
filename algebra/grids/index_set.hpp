#pragma once

#include <vector>

#include "core/support.hpp"

namespace mpeval {

/// Finds monomials in a support of any kind, without the box around it. The support must fit in memory and outlive it.
class IndexSet {
 public:
  static constexpr size_t absent = MonomialIndex::absent;

  explicit IndexSet(const Support& support);

  const Support& support() const { return support_; }
  /// The monomial's place in the support's order, or `absent`.
  size_t position(Monomial monomial) const;
  /// The converse of position().
  std::vector<Power> at(size_t position) const;
  /// For each variable of the member at `position`, writes the position of the member divided by that variable.
  void lower_neighbours(Monomial member, size_t position, size_t* out) const;

 private:
  /// Among the members in the variables from v on, of total degree at most `room`: those with a lower power of v.
  size_t before(size_t v, size_t room, size_t exponent) const {
    const size_t* sums = &sums_[v * (support_.total_degree() + 1) + room];
    return *sums - *(sums - exponent);
  }

  const Support& support_;
  std::vector<std::uint64_t> degrees_;
  /// Of a box.
  std::vector<size_t> strides_;
  /// Of a trimmed box. Entry (v, d) sums over t <= d the members in the variables after v of total degree at most t.
  std::vector<size_t> sums_;
  /// Of a list.
  MonomialIndex listed_;
};

}  // namespace mpeval
