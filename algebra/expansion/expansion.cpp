#include "algebra/expansion/expansion.hpp"

#include <algorithm>
#include <utility>

#include "core/checkpoint.hpp"

namespace mpeval {

void Expansion::TermList::push(Monomial monomial, const Word* coefficient, size_t width) {
  powers.insert(powers.end(), monomial.begin(), monomial.end());
  starts.push_back(powers.size());
  coefficients.insert(coefficients.end(), coefficient, coefficient + width);
}

void Expansion::TermList::cut(size_t count, size_t width) {
  powers.resize(starts[count]);
  starts.resize(count + 1);
  coefficients.resize(count * width);
}

Expansion::Expansion(const ElementCodec& codec, std::uint64_t memory)
    : codec_(codec), memory_(memory), width_(codec.width()), levels_(1) {}

void Expansion::multiply(const Word* constant) {
  Element& coefficient = term().coefficient;
  if (coefficient.empty()) return coefficient.assign(constant, constant + width_);
  codec_.arithmetic().multiply(coefficient.data(), coefficient.data(), constant, 1);
}

void Expansion::multiply(Power power) {
  if (power.exponent == 0) return;
  term().powers.push_back(power);
  levels_[depth_].has_variables = true;
}

void Expansion::normalise(Term& term) const {
  if (term.coefficient.empty()) term.coefficient = codec_.one();
  if (term.negative) codec_.arithmetic().negate(term.coefficient.data(), term.coefficient.data(), 1);
  std::vector<Power>& powers = term.powers;
  std::ranges::sort(powers, {}, &Power::variable);
  size_t kept = 0;
  for (const Power power : powers) {
    if (kept > 0 && powers[kept - 1].variable == power.variable) {
      powers[kept - 1].exponent = add_exponents(powers[kept - 1].exponent, power.exponent);
    } else {
      powers[kept++] = power;
    }
  }
  powers.resize(kept);
}

void Expansion::end_term() {
  checkpoint_at_step(terms_.size());
  Term& last = term();
  normalise(last);
  if (!last.factors.empty()) {
    if (last.bracket) last.factors.push_back({take_from(*last.bracket), 1});
    const SparseSum product = expand_product(codec_, std::exchange(last.factors, {}), memory_, budget_);
    last.bracket = mark();
    for (size_t i = 0; i < product.size(); ++i) terms_.push(product.monomial(i), product.coefficient(i), width_);
  }
  if (!last.bracket) {
    terms_.push(last.powers, last.coefficient.data(), width_);
  } else if (last.bracket->terms < terms_.size() && (!last.powers.empty() || last.coefficient != codec_.one())) {
    scales_.push(last.powers, last.coefficient.data(), width_);
    ranges_.push_back({last.bracket->terms, terms_.size()});
  }
  last.coefficient.clear();
  last.negative = false;
  last.powers.clear();
  last.bracket.reset();
}

void Expansion::open() {
  if (++depth_ == levels_.size()) levels_.emplace_back();
  levels_[depth_].start = mark();
  levels_[depth_].has_variables = false;
}

Element Expansion::close_constant() {
  const size_t first = levels_[depth_].start.terms;
  Element sum(width_);
  for (size_t i = first; i < terms_.size(); ++i) {
    codec_.arithmetic().add(sum.data(), sum.data(), &terms_.coefficients[i * width_], 1);
  }
  terms_.cut(first, width_);
  --depth_;
  return sum;
}

void Expansion::close(std::uint64_t exponent) {
  const Mark start = levels_[depth_--].start;
  if (exponent == 1 && !term().bracket) {
    term().bracket = start;
  } else {
    SparseSum sum = take_from(start);
    if (exponent == 0) return;
    term().factors.push_back({std::move(sum), exponent});
  }
  levels_[depth_].has_variables = true;
}

SparseSum Expansion::take() {
  depth_ = 0;
  levels_[0].has_variables = false;
  return take_from({});
}

/// Walks the terms backwards, which meets outer scales first. `active` holds the running products of those that apply.
SparseSum Expansion::take_from(Mark start) {
  SparseSum sum(codec_);
  TermList active;
  std::vector<size_t> active_begins;
  std::vector<Power> monomial;
  Element coefficient(width_);
  const auto scale = [&](const TermList& list, size_t i) {
    const size_t top = active.size() - 1;
    multiply_monomials(monomial, list.monomial(i), active.monomial(top));
    codec_.arithmetic().multiply(coefficient.data(), &list.coefficients[i * width_], &active.coefficients[top * width_],
                                 1);
    budget_.spend(2.0 * monomial.size());
  };

  active.push({}, codec_.one().data(), width_);
  size_t next_scale = scales_.size();
  for (size_t i = terms_.size(); i-- > start.terms;) {
    while (!active_begins.empty() && active_begins.back() > i) active_begins.pop_back();
    active.cut(active_begins.size() + 1, width_);
    while (next_scale > start.scales && ranges_[next_scale - 1].end > i) {
      scale(scales_, --next_scale);
      active.push(monomial, coefficient.data(), width_);
      active_begins.push_back(ranges_[next_scale].begin);
    }
    if (active_begins.empty()) {
      sum.add(terms_.monomial(i), &terms_.coefficients[i * width_]);
    } else {
      scale(terms_, i);
      sum.add(monomial, coefficient.data());
    }
  }
  terms_.cut(start.terms, width_);
  scales_.cut(start.scales, width_);
  ranges_.resize(start.scales);
  return sum;
}

}  // namespace mpeval
