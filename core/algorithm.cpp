#include "core/algorithm.hpp"

#include <algorithm>

namespace mpeval {

Shape Shape::of(const Polynomials& polynomials, size_t points) {
  Shape shape{polynomials.ring, {}, points};
  for (const Terms& member : polynomials.members) shape.supports.push_back(member.support);
  return shape;
}

double Shape::terms() const {
  double sum = 0;
  for (const auto& support : supports) sum += static_cast<double>(support->size());
  return sum;
}

std::vector<std::uint64_t> Shape::degrees() const {
  std::vector<std::uint64_t> largest(variables());
  for (const auto& support : supports) {
    for (const auto& [v, degree] : support->highest_powers()) largest[v] = std::max(largest[v], degree);
  }
  return largest;
}

std::uint64_t Shape::total_degree() const {
  std::uint64_t largest = 0;
  for (const auto& support : supports) largest = std::max(largest, support->total_degree());
  return largest;
}

}  // namespace mpeval
