#include "algebra/grids/index_set.hpp"

#include <algorithm>
#include <numeric>

namespace mpeval {

using Kind = Support::Kind;

IndexSet::IndexSet(const Support& support) : support_(support), degrees_(support.degrees()) {
  if (support.kind() == Kind::box) {
    strides_ = box_strides(degrees_);
  } else if (support.kind() == Kind::sparse) {
    support.for_each([&](size_t /*position*/, Monomial monomial) { listed_.insert(monomial); });
  } else {
    const size_t totals = support.total_degree() + 1;
    std::vector<size_t> sizes(totals, 1);
    sums_.resize(support.variables() * totals);
    for (size_t v = support.variables(); v-- > 0;) {
      size_t* sums = &sums_[v * totals];
      std::partial_sum(sizes.begin(), sizes.end(), sums);
      const size_t length = degrees_[v] + 1;
      for (size_t t = 0; t < totals; ++t) sizes[t] = sums[t] - (t < length ? 0 : sums[t - length]);
    }
  }
}

size_t IndexSet::position(Monomial monomial) const {
  if (support_.kind() == Kind::sparse) return listed_.find(monomial);
  size_t position = 0;
  size_t room = support_.total_degree();
  for (const auto& [v, exponent] : monomial) {
    if (exponent > std::min<std::uint64_t>(room, degrees_[v])) return absent;
    position += support_.kind() == Kind::box ? exponent * strides_[v] : before(v, room, exponent);
    room -= exponent;
  }
  return position;
}

std::vector<Power> IndexSet::at(size_t position) const {
  if (support_.kind() == Kind::sparse) {
    const Monomial member = listed_.monomials()[position];
    return {member.begin(), member.end()};
  }
  std::vector<Power> member;
  const bool is_box = support_.kind() == Kind::box;
  for (size_t v = 0, room = support_.total_degree(); position != 0; ++v) {
    const size_t most = std::min<std::uint64_t>(room, degrees_[v]);
    size_t exponent = is_box ? position / strides_[v] : 0;
    while (!is_box && exponent < most && before(v, room, exponent + 1) <= position) ++exponent;
    position -= is_box ? exponent * strides_[v] : before(v, room, exponent);
    room -= exponent;
    if (exponent != 0) member.push_back({v, exponent});
  }
  return member;
}

void IndexSet::lower_neighbours(Monomial member, size_t position, size_t* out) const {
  if (support_.kind() == Kind::box) {
    for (const Power& power : member) *out++ = position - strides_[power.variable];
  } else if (support_.kind() == Kind::sparse) {
    std::vector<Power> lower;
    for (size_t k = 0; k < member.size(); ++k) {
      lower.assign(member.begin(), member.end());
      if (--lower[k].exponent == 0) lower.erase(lower.begin() + k);
      out[k] = listed_.find(lower);
    }
  } else {
    // Lowering a variable leaves one more unit of room to each variable after it.
    size_t room = support_.total_degree() - total_degree(member);
    for (size_t k = member.size(); k-- > 0;) {
      const auto [v, exponent] = member[k];
      room += exponent;
      position -= before(v, room, exponent);
      out[k] = position + before(v, room, exponent - 1);
      if (k > 0) position += before(v, room + 1, exponent);
    }
  }
}

}  // namespace mpeval
