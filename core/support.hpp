#pragma once

#include <functional>
#include <vector>

#include "core/monomial.hpp"

namespace mpeval {

/// The monomials for which a polynomial stores a coefficient, in the order of precedes().
/// A box or trimmed box takes no memory per term, so one of any size can be described and then refused.
class Support {
 public:
  enum class Kind { box, trimmed, sparse };

  /// Every monomial within the given degree in each variable.
  static Support box(const std::vector<std::uint64_t>& degrees);
  /// Every monomial that divides `highest`.
  static Support divisors(size_t variables, std::vector<Power> highest);
  /// Those of the box whose total degree is at most the given one. It is a box if that removes none.
  static Support trimmed(std::vector<std::uint64_t> degrees, std::uint64_t total_degree);
  /// The monomials must be distinct and in order. There may be none.
  static Support sparse(size_t variables, MonomialList monomials);

  Kind kind() const { return kind_; }
  size_t variables() const { return variables_; }
  /// The number of monomials, or too_many if it is beyond any memory.
  std::uint64_t size() const { return size_; }
  /// The highest power of each variable that occurs. Only these are stored, since a list of thousands of polynomials
  /// may have thousands of variables, and each polynomial few.
  Monomial highest_powers() const { return highest_; }
  /// The same as the largest exponent of every variable, which is made anew in each call.
  std::vector<std::uint64_t> degrees() const;
  /// The largest total degree, saturating.
  std::uint64_t total_degree() const { return total_degree_; }

  /// Calls visit(position, monomial) for each monomial in order.
  void for_each(const std::function<void(size_t, Monomial)>& visit) const;
  /// The same for `count` of them, from the one at position `first`, which is `start`. A list ignores `start`.
  void for_each(Monomial start, size_t first, size_t count, const std::function<void(size_t, Monomial)>& visit) const;
  /// For all, from the last monomial to the first.
  void for_each_descending(const std::function<void(size_t, Monomial)>& visit) const;

  /// Of a list: the monomial at this position.
  Monomial listed(size_t position) const { return monomials_[position]; }

  bool operator==(const Support&) const = default;

 private:
  Support() = default;

  Kind kind_ = Kind::box;
  size_t variables_ = 0;
  std::vector<Power> highest_;
  std::uint64_t total_degree_ = 0;
  std::uint64_t size_ = 0;
  MonomialList monomials_;
};

/// The highest power of each variable among `count` monomials.
std::vector<Power> highest_powers(size_t variables, size_t count, const std::function<Monomial(size_t)>& monomial);

/// The number of monomials within the given degree in each variable, saturating.
std::uint64_t box_size(const std::vector<std::uint64_t>& degrees);

/// How far a monomial moves in a box when each variable's exponent grows by one.
std::vector<size_t> box_strides(const std::vector<std::uint64_t>& degrees);

/// A monomial's position in the box with these strides.
size_t box_position(Monomial monomial, const std::vector<size_t>& strides);

}  // namespace mpeval
