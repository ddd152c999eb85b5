#include "algorithms/amortized/reduction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/phases.hpp"

namespace mpeval::amortized {

std::uint32_t Dictionary::number(Monomial monomial) {
  const size_t found = index_.insert(monomial);
  if (found < entries_.size()) return found;
  Entry& added = entries_.emplace_back(Entry{no_owner, 0});
  if (monomial.empty()) return found;
  const Owner owner = find_owner(monomial);
  added = {owners_.try_emplace(owner.weight, weights_.size()).first->second, owner.degree};
  if (added.owner == weights_.size()) weights_.push_back(owner.weight);
  return found;
}

/// A division brings in no variable, so taking the groups with more variables first leaves none to come back to them.
/// Among those with equally many, the bound holds in any order.
Reduction Reducer::reduce(const NumberedTerms& polynomial, const HeterogeneousBasis& basis) {
  const Phase phase("divisions");
  groups_.clear();
  for (size_t i = 0; i < polynomial.monomials.size(); ++i) {
    add(polynomial.monomials[i], &polynomial.coefficients[i * field_.width()], basis);
  }
  Reduction result;
  while (!waiting_.empty()) {
    if (divide(std::get<2>(waiting_.extract(std::prev(waiting_.end())).value()), basis)) ++result.divisions;
  }
  for (const std::uint32_t monomial : std::exchange(staying_, {})) {
    if (take(monomial, result.remainder.coefficients)) result.remainder.monomials.push_back(monomial);
  }
  return result;
}

Reducer::Group& Reducer::group(std::uint32_t owner, const HeterogeneousBasis& basis) {
  if (owner >= groups_.size()) groups_.resize(owner + 1);
  Group& own = groups_[owner];
  if (!own.leading.empty()) return own;
  const Weight& weight = dictionary_.weight(owner);
  own.member = basis.member(weight);
  own.places.resize(weight.size());
  std::iota(own.places.begin(), own.places.end(), 0);
  std::ranges::sort(own.places, {}, [&](size_t place) { return weight.variables[place]; });
  for (const size_t place : own.places) own.leading.push_back(own.member.exponents[place]);
  return own;
}

void Reducer::add(std::uint32_t monomial, const Word* coefficient, const HeterogeneousBasis& basis) {
  const size_t width = field_.width();
  if (monomial >= present_.size()) {
    present_.resize(dictionary_.size());
    sum_.resize(dictionary_.size() * width);
  }
  Word* own = &sum_[monomial * width];
  if (std::exchange(present_[monomial], 1) != 0) return field_.add(own, own, coefficient, 1);
  for (size_t word = 0; word < width; ++word) own[word] = coefficient[word];

  const auto [owner, degree] = dictionary_.entry(monomial);
  if (owner == Dictionary::no_owner) return staying_.push_back(monomial);
  Group& owned = group(owner, basis);
  if (owned.is_divided ||
      !std::ranges::equal(dictionary_.monomial(monomial), owned.leading, std::greater_equal(), &Power::exponent)) {
    return staying_.push_back(monomial);
  }
  owned.monomials.push_back(monomial);
  if (degree <= owned.degree) return;
  waiting_.erase({owned.places.size(), std::exchange(owned.degree, degree), owner});
  waiting_.emplace(owned.places.size(), degree, owner);
}

bool Reducer::take(std::uint32_t monomial, std::vector<Word>& coefficients) {
  present_[monomial] = 0;
  const Word* own = &sum_[monomial * field_.width()];
  if (field_.is_zero(own)) return false;
  for (size_t word = 0; word < field_.width(); ++word) coefficients.push_back(own[word]);
  return true;
}

bool Reducer::divide(std::uint32_t owner, const HeterogeneousBasis& basis) {
  // Copies, since new monomials may bring new owners and move these.
  const Weight weight = dictionary_.weight(owner);
  const std::vector<size_t> places = groups_[owner].places;
  const size_t k = weight.size();
  WeightedTerms dividend;
  for (const std::uint32_t monomial : std::exchange(groups_[owner].monomials, {})) {
    if (!take(monomial, dividend.coefficients)) continue;
    const size_t start = dividend.exponents.size();
    dividend.exponents.resize(start + k);
    for (size_t i = 0; i < k; ++i) dividend.exponents[start + places[i]] = dictionary_.monomial(monomial)[i].exponent;
  }
  groups_[owner].degree = 0;
  if (dividend.exponents.empty()) return false;
  groups_[owner].is_divided = true;

  const WeightedTerms remainder = divider_.remainder(weight, dividend, groups_[owner].member);
  std::vector<Power> powers(k);
  for (size_t term = 0; term < remainder.exponents.size() / k; ++term) {
    size_t count = 0;
    for (const size_t place : places) {
      const std::uint32_t exponent = remainder.exponents[term * k + place];
      if (exponent != 0) powers[count++] = {weight.variables[place], exponent};
    }
    add(dictionary_.number({powers.data(), count}), &remainder.coefficients[term * field_.width()], basis);
  }
  return true;
}

}  // namespace mpeval::amortized
