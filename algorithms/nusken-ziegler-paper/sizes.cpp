#include "algorithms/nusken-ziegler-paper/sizes.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/nusken-ziegler-paper/strassen.hpp"

namespace mpeval::nusken_ziegler_paper {

Sizes::Sizes(const std::vector<std::uint64_t>& degrees, size_t polynomials, size_t points, const Settings& settings)
    : length(degrees[0] + 1),
      blocks(ceil_divide(points, settings.block_size != 0 ? settings.block_size : length)),
      block(ceil_divide(points, blocks)),
      piece(std::min(block, length)),
      pieces(ceil_divide(block, piece)),
      rows(polynomials),
      columns(blocks * pieces) {
  // Van der Hoeven and Lecerf's first step: Z is square, unless it would then have more rows than V has columns.
  const double ys = std::count_if(degrees.begin() + 1, degrees.end(), [](std::uint64_t degree) { return degree != 0; });
  const double most_giants = std::pow(columns, 1 / std::max(ys, 1.0));
  // So that an exact root is not rounded up.
  constexpr double rounding = 1 - 1e-12;
  for (size_t v = 1; v < degrees.size(); ++v) {
    const double exponents = degrees[v] + 1;
    babies.push_back(std::ceil(rounding * std::max(std::sqrt(exponents), exponents / most_giants)));
    giants.push_back(ceil_divide(degrees[v] + 1, babies.back()));
    inner = saturating_multiply(inner, babies.back());
    rows = saturating_multiply(rows, giants.back());
  }
  levels = strassen_levels(settings.depth.value_or(0), rows, inner, columns);
}

}  // namespace mpeval::nusken_ziegler_paper
