#include "algorithms/bgkm/tower.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mpeval::bgkm {
namespace {

/// The nodes are listed, and a product of two digits must fit in a word.
constexpr double largest_field = 1 << 26;
constexpr std::uint64_t greatest_depth = 64;

/// The polynomial on a curve from the last field has at most (digits - 1) total_degree + 1 coefficients.
double nodes_needed(const Tower& tower, double total_degree) {
  const size_t digits = tower.field_degrees.back() / tower.curve_degree;
  return std::ceil(((digits - 1) * total_degree + 1) / tower.multiplicity);
}

Tower with_level(Tower tower, size_t degree, double nodes) {
  tower.field_degrees.push_back(degree);
  tower.nodes.push_back(static_cast<size_t>(nodes));
  return tower;
}

/// Each field is the smallest that has the nodes. With one level, a larger field is a candidate too if it shares a
/// larger subfield with the ring, since that leaves fewer components.
std::vector<Tower> complete(const Version& version, Tower tower, double total_degree) {
  const auto size = [&](size_t degree) { return std::pow(tower.p, degree); };
  if (version.depth > 0) {
    while (tower.levels() <= version.depth) {
      const double nodes = nodes_needed(tower, total_degree);
      size_t degree = 1;
      while (size(degree) < nodes) ++degree;
      if (size(degree) > largest_field) return {};
      tower = with_level(tower, degree, nodes);
    }
    return {tower};
  }
  std::vector<Tower> towers;
  const size_t ring_degree = tower.field_degrees[0];
  for (size_t degree = 1, shared = 0; size(degree) <= largest_field; ++degree) {
    const size_t common = std::gcd(ring_degree, degree);
    if (common <= shared || (version.stays_inside && (common != degree || degree == ring_degree))) continue;
    tower.curve_degree = version.allows_subfield ? common : 1;
    const double nodes = nodes_needed(tower, total_degree);
    if (nodes > size(degree)) continue;
    towers.push_back(with_level(tower, degree, nodes));
    shared = common;
  }
  return towers;
}

}  // namespace

size_t Tower::common_degree() const {
  return std::accumulate(field_degrees.begin(), field_degrees.end(), size_t{0},
                         [](size_t a, size_t b) { return std::gcd(a, b); });
}

RingSpec Tower::stand_in(size_t i) const {
  RingSpec ring{.characteristic = {p}, .is_field = true};
  if (field_degrees[i] == 1) return ring;
  ring.modulus = {1, 1};
  ring.modulus.resize(field_degrees[i]);
  return ring;
}

std::string Tower::field_name(size_t degree) const {
  std::string name = "GF(" + std::to_string(p);
  if (degree > 1) name.append("^").append(std::to_string(degree));
  return name + ")";
}

double Tower::grid_side() const { return std::pow(p, field_degrees.back()); }

double Tower::table_cells() const { return std::pow(grid_side(), degrees.size()); }

Candidates find_towers(const Version& version, const Shape& shape) {
  const auto refuse = [](std::string reason) { return Candidates{{}, std::move(reason)}; };
  const RingSpec& ring = shape.ring;
  if (!ring.is_field) return refuse("it needs a finite field, and this ring is not one");
  if (ring.characteristic.size() > 1 || ring.characteristic[0] > largest_field)
    return refuse("it needs a small characteristic p, below 2^26, since its table has at least p^n cells");
  if (version.depth > greatest_depth) return refuse("its Options::depth is at most " + std::to_string(greatest_depth));

  Tower start{.p = ring.characteristic[0], .field_degrees = {ring.degree()}, .polynomials = shape.supports.size()};
  start.is_as_published = !version.allows_subfield;
  const std::vector<std::uint64_t> degrees = shape.degrees();
  for (size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] == 0) continue;
    start.variables.push_back(v);
    start.degrees.push_back(degrees[v]);
  }
  start.multiplicity = version.uses_derivatives ? std::max<size_t>(start.degrees.size(), 1) : 1;
  const std::uint64_t total_degree = shape.total_degree();
  std::vector<Tower> towers = complete(version, start, total_degree);
  if (towers.empty()) {
    return refuse("total degree " + std::to_string(total_degree) + " needs more nodes on a curve than " +
                  (version.stays_inside ? "a proper subfield has" : "the limit of 2^26 on the grid's field allows"));
  }
  return {std::move(towers), {}};
}

}  // namespace mpeval::bgkm
