#pragma once

#include <set>
#include <tuple>

#include "algorithms/amortized/basis.hpp"
#include "algorithms/amortized/division.hpp"

namespace mpeval::amortized {

/// Numbers the monomials that a descent meets, and their owners.
class Dictionary {
 public:
  /// The owner of the monomial 1, which has none.
  static constexpr std::uint32_t no_owner = ~std::uint32_t{0};
  struct Entry {
    std::uint32_t owner;
    /// The degree that the owner gives it.
    double degree;
  };

  std::uint32_t number(Monomial monomial);
  size_t size() const { return entries_.size(); }
  Monomial monomial(std::uint32_t number) const { return index_.monomials()[number]; }
  const Entry& entry(std::uint32_t number) const { return entries_[number]; }
  const Weight& weight(std::uint32_t owner) const { return weights_[owner]; }

 private:
  MonomialIndex index_;
  std::vector<Entry> entries_;
  std::vector<Weight> weights_;
  std::map<Weight, std::uint32_t> owners_;
};

/// Terms whose monomials are distinct numbers of a dictionary.
struct NumberedTerms {
  std::vector<std::uint32_t> monomials;
  std::vector<Word> coefficients;
};

struct Reduction {
  NumberedTerms remainder;
  std::uint64_t divisions = 0;
};

/// Reduces polynomials by heterogeneous bases. A monomial is *reducible* if the leading monomial of its owner's member
/// divides it. Each thread has its own reducer.
class Reducer {
 public:
  /// `memory` is the divider's.
  Reducer(const SharedArithmetic& field, double memory, Dictionary dictionary = {})
      : field_(*field), dictionary_(std::move(dictionary)), divider_(field, memory) {}

  Dictionary& dictionary() { return dictionary_; }
  /// One for another thread, which knows the monomials that this one knows now.
  Reducer fork() const { return {divider_.field(), divider_.memory(), dictionary_}; }

  /// A polynomial with the same values at the basis's points and no zero coefficient, by at most one division for each
  /// weight. The README bounds its exponents.
  Reduction reduce(const NumberedTerms& polynomial, const HeterogeneousBasis& basis);

 private:
  /// The reducible terms of one owner.
  struct Group {
    /// It has no terms until the group is met.
    WeightedTerms member;
    bool is_divided = false;
    /// The member's leading monomial, with an exponent for each variable in increasing order.
    std::vector<std::uint32_t> leading;
    /// Where each of those variables stands in the weight.
    std::vector<size_t> places;
    std::vector<std::uint32_t> monomials;
    double degree = 0;
  };
  /// A group's number of variables, its highest degree and its owner.
  using Rank = std::tuple<size_t, double, std::uint32_t>;

  Group& group(std::uint32_t owner, const HeterogeneousBasis& basis);
  void add(std::uint32_t monomial, const Word* coefficient, const HeterogeneousBasis& basis);
  /// Removes a term from the sum, and appends its coefficient unless that is zero.
  bool take(std::uint32_t monomial, std::vector<Word>& coefficients);
  /// Returns false if the group's terms have all cancelled.
  bool divide(std::uint32_t owner, const HeterogeneousBasis& basis);

  const Arithmetic& field_;
  Dictionary dictionary_;
  Divider divider_;
  /// The polynomial so far, by monomial. Each that is present is listed in its group, or as staying.
  std::vector<Word> sum_;
  std::vector<std::uint8_t> present_;
  std::vector<std::uint32_t> staying_;
  std::vector<Group> groups_;
  std::set<Rank> waiting_;
};

}  // namespace mpeval::amortized
