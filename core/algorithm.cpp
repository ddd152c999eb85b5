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
    for (size_t v = 0; v < largest.size(); ++v) largest[v] = std::max(largest[v], support->degrees()[v]);
  }
  return largest;
}

}  // namespace mpeval
