#include "bench/harness/workload.hpp"

#include <algorithm>
#include <random>
#include <span>

#include "formats/text/ring_text.hpp"

namespace mpeval::bench {
namespace {

void draw_bits(std::span<Word> words, size_t bits, std::mt19937_64& generator) {
  for (Word& word : words) word = generator();
  words.back() >>= 64 * words.size() - bits;
}

bool is_less(std::span<const Word> a, std::span<const Word> b) {
  return a.size() < b.size() || std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

/// Rejection, because the standard's distributions differ between libraries and a seed should name one input.
void fill_uniformly(const RingSpec& ring, ElementArray& array, std::mt19937_64& generator) {
  const size_t part_bits = ring.is_binary() ? ring.degree() : ring.digit_bits();
  const size_t part_words = (part_bits + 63) / 64;
  const bool may_exceed = !ring.is_binary();
  std::vector<Word> element(ring.width());
  for (size_t i = 0; i < array.size(); ++i) {
    for (size_t first = 0; first < element.size(); first += part_words) {
      const std::span part(&element[first], part_words);
      do {
        draw_bits(part, part_bits, generator);
      } while (may_exceed && !is_less(part, ring.characteristic));
    }
    array.store(element.data(), i);
  }
}

}  // namespace

Shape Workload::shape() const {
  return {parse_ring(ring), std::vector(polynomials, std::make_shared<const Support>(support)), points};
}

Polynomials random_polynomials(const Shape& shape, std::uint64_t seed) {
  std::mt19937_64 generator(seed);
  Polynomials polynomials{shape.ring, {}};
  for (const auto& support : shape.supports) {
    ElementArray coefficients(shape.ring, support->size());
    fill_uniformly(shape.ring, coefficients, generator);
    polynomials.members.emplace_back(support, std::move(coefficients));
  }
  return polynomials;
}

Table random_points(const RingSpec& ring, size_t count, size_t variables, std::uint64_t seed) {
  // The complement keeps the points from repeating the coefficients.
  std::mt19937_64 generator(~seed);
  Table points(ring, count, variables);
  fill_uniformly(ring, points.cells, generator);
  return points;
}

GridSpec random_grid(const RingSpec& ring, const Support& indices, std::uint64_t seed) {
  const Table nodes = random_points(ring, std::ranges::max(indices.degrees()) + 1, indices.variables(), seed);
  GridSpec grid{std::make_shared<const Support>(indices), {}};
  for (size_t v = 0; v < indices.variables(); ++v) {
    const size_t count = indices.degrees()[v] + 1;
    nodes.load_column(grid.nodes.emplace_back(count * ring.width()).data(), v, 0, count);
  }
  return grid;
}

}  // namespace mpeval::bench
