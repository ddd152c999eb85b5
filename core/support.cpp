#include "core/support.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

std::uint64_t sum_of(const std::vector<std::uint64_t>& degrees) {
  std::uint64_t sum = 0;
  for (const std::uint64_t degree : degrees) sum = saturating_add(sum, degree);
  return sum;
}

std::vector<Power> powers_of(const std::vector<std::uint64_t>& degrees) {
  std::vector<Power> powers;
  for (size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] != 0) powers.push_back({v, degrees[v]});
  }
  return powers;
}

/// Of a variable that the monomial has. Most often it has all the variables before that one too.
size_t place_of(size_t variable, Monomial monomial) {
  if (variable < monomial.size() && monomial[variable].variable == variable) return variable;
  return std::ranges::lower_bound(monomial, variable, {}, &Power::variable) - monomial.begin();
}

/// Counts by total degree, one variable at a time.
std::uint64_t trimmed_size(std::vector<std::uint64_t> degrees, std::uint64_t total) {
  constexpr std::uint64_t beyond_memory = std::uint64_t{1} << 56;
  std::ranges::sort(degrees);
  const std::uint64_t longest = degrees.back();
  degrees.pop_back();
  const std::uint64_t reach = std::min(total, sum_of(degrees));
  // Each total degree up to `reach` occurs, and most of them with at least reach / (2 variables) last exponents.
  if (reach > (1U << 24) || longest >= beyond_memory) return too_many;

  std::vector<std::uint64_t> counts(reach + 1);
  counts[0] = 1;
  for (const std::uint64_t degree : degrees) {
    checkpoint(reach);
    for (size_t t = 1; t <= reach; ++t) counts[t] = saturating_add(counts[t], counts[t - 1]);
    if (counts[reach] >= beyond_memory) return too_many;
    for (size_t t = reach; t > degree; --t) counts[t] -= counts[t - degree - 1];
  }
  std::uint64_t size = 0;
  for (size_t t = 0; t <= reach; ++t) {
    size = saturating_add(size, saturating_multiply(counts[t], std::min(longest, total - t) + 1));
  }
  return size;
}

}  // namespace

std::uint64_t box_size(const std::vector<std::uint64_t>& degrees) {
  std::uint64_t size = 1;
  for (const std::uint64_t degree : degrees) size = saturating_multiply(size, saturating_add(degree, 1));
  return size;
}

std::vector<size_t> box_strides(const std::vector<std::uint64_t>& degrees) {
  std::vector<size_t> strides(degrees.size(), 1);
  for (size_t v = degrees.size(); v-- > 1;) strides[v - 1] = strides[v] * (degrees[v] + 1);
  return strides;
}

size_t box_position(Monomial monomial, const std::vector<size_t>& strides) {
  size_t position = 0;
  for (const Power& power : monomial) position += power.exponent * strides[power.variable];
  return position;
}

std::vector<Power> highest_powers(size_t variables, size_t count, const std::function<Monomial(size_t)>& monomial) {
  if (count >= variables / 16) {
    std::vector<std::uint64_t> degrees(variables);
    for (size_t i = 0; i < count; ++i) {
      for (const auto& [variable, exponent] : monomial(i)) degrees[variable] = std::max(degrees[variable], exponent);
    }
    return powers_of(degrees);
  }
  std::map<size_t, std::uint64_t> degrees;
  for (size_t i = 0; i < count; ++i) {
    for (const auto& [variable, exponent] : monomial(i)) degrees[variable] = std::max(degrees[variable], exponent);
  }
  std::vector<Power> powers;
  powers.reserve(degrees.size());
  for (const auto& [variable, exponent] : degrees) powers.push_back({variable, exponent});
  return powers;
}

Support Support::box(const std::vector<std::uint64_t>& degrees) { return divisors(degrees.size(), powers_of(degrees)); }

Support Support::divisors(size_t variables, std::vector<Power> highest) {
  Support support;
  support.variables_ = variables;
  support.size_ = 1;
  for (const Power& power : highest)
    support.size_ = saturating_multiply(support.size_, saturating_add(power.exponent, 1));
  support.total_degree_ = mpeval::total_degree(highest);
  support.highest_ = std::move(highest);
  return support;
}

Support Support::trimmed(std::vector<std::uint64_t> degrees, std::uint64_t total_degree) {
  for (std::uint64_t& degree : degrees) degree = std::min(degree, total_degree);
  Support support = box(degrees);
  if (support.total_degree_ <= total_degree) return support;
  support.kind_ = Kind::trimmed;
  support.total_degree_ = total_degree;
  support.size_ = trimmed_size(std::move(degrees), total_degree);
  return support;
}

Support Support::sparse(size_t variables, MonomialList monomials) {
  Support support;
  support.kind_ = Kind::sparse;
  support.variables_ = variables;
  support.size_ = monomials.size();
  support.highest_ = mpeval::highest_powers(variables, monomials.size(), [&](size_t i) { return monomials[i]; });
  for (size_t i = 0; i < monomials.size(); ++i) {
    support.total_degree_ = std::max(support.total_degree_, mpeval::total_degree(monomials[i]));
  }
  support.monomials_ = std::move(monomials);
  return support;
}

std::vector<std::uint64_t> Support::degrees() const {
  std::vector<std::uint64_t> degrees(variables_);
  for (const auto& [variable, exponent] : highest_) degrees[variable] = exponent;
  return degrees;
}

void Support::for_each(const std::function<void(size_t, Monomial)>& visit) const { for_each({}, 0, size_, visit); }

void Support::for_each(Monomial start, size_t first, size_t count,
                       const std::function<void(size_t, Monomial)>& visit) const {
  const size_t end = first + count;
  if (kind_ == Kind::sparse || count == 0) {
    for (size_t i = first; i < end; ++i) {
      checkpoint_at_step(i);
      visit(i, monomials_[i]);
    }
    return;
  }
  std::vector<Power> powers(start.begin(), start.end());
  std::uint64_t total = mpeval::total_degree(start);
  for (size_t position = first;; ++position) {
    checkpoint_at_step(position);
    visit(position, powers);
    if (position + 1 == end) return;
    // An odometer: raise the last variable that has room, and clear those after it.
    for (size_t i = highest_.size(); i-- > 0;) {
      if (total == total_degree_) i = place_of(powers.back().variable, highest_);
      const auto [variable, degree] = highest_[i];
      const bool present = !powers.empty() && powers.back().variable == variable;
      if (total < total_degree_ && (present ? powers.back().exponent : 0) < degree) {
        if (!present) powers.push_back({variable, 0});
        ++powers.back().exponent;
        ++total;
        break;
      }
      if (present) {
        total -= powers.back().exponent;
        powers.pop_back();
      }
    }
  }
}

void Support::for_each_descending(const std::function<void(size_t, Monomial)>& visit) const {
  if (kind_ == Kind::sparse) {
    for (size_t i = size_; i-- > 0;) {
      checkpoint_at_step(i);
      visit(i, monomials_[i]);
    }
    return;
  }
  std::vector<Power> powers;
  std::uint64_t room = total_degree_;
  for (size_t position = size_ - 1, i = 0;; --position) {
    // Raise the variables from the i-th on as far as they go, and afterwards lower the last one by one.
    for (; i < highest_.size() && room != 0; ++i) {
      powers.push_back({highest_[i].variable, std::min(highest_[i].exponent, room)});
      room -= powers.back().exponent;
    }
    checkpoint_at_step(position);
    visit(position, powers);
    if (position == 0) return;
    i = place_of(powers.back().variable, highest_) + 1;
    ++room;
    if (--powers.back().exponent == 0) powers.pop_back();
  }
}

}  // namespace mpeval
