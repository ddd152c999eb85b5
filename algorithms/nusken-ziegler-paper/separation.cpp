#include "algorithms/nusken-ziegler-paper/separation.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/multivariate/substitution.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "algebra/univariate/element_index.hpp"
#include "core/phases.hpp"

namespace mpeval::nusken_ziegler_paper {
namespace {

bool x_separates(const Block& block, const std::vector<std::uint64_t>& degrees, size_t width) {
  ElementIndex xs(width);
  std::vector<size_t> firsts;
  for (size_t a = 0; a < block.rows.size(); ++a) {
    checkpoint(term_work);
    const size_t number = xs.insert(&block.coordinates[0][a * width]);
    if (number == firsts.size()) firsts.push_back(a);
    for (size_t v = 1; v < degrees.size() && firsts[number] != a; ++v) {
      const Word* y = block.coordinates[v].data();
      if (degrees[v] != 0 && !std::equal(y + a * width, y + (a + 1) * width, y + firsts[number] * width)) return false;
    }
  }
  return true;
}

ElementList form_at(const Arithmetic& field, const ElementList& form, const Block& block) {
  ElementList values(block.rows.size() * field.width());
  for (size_t v = 0; v < block.coordinates.size(); ++v) {
    const Word* factor = &form[v * field.width()];
    if (field.is_zero(factor)) continue;
    field.multiply_add(values.data(), block.coordinates[v].data(), single(factor), each(values.data()),
                       block.rows.size());
  }
  return values;
}

/// Marks each c for which t + c u is equal at two points where u is not. Only the first elements have a mark.
void exclude_factors(const Arithmetic& field, const ElementList& t, const ElementList& u, std::vector<bool>& excluded) {
  const size_t width = field.width();
  ElementList rises(t.size());
  ElementList runs(t.size());
  for (size_t a = 1; a * width < t.size(); ++a) {
    field.fill(rises.data(), &t[a * width], a);
    field.subtract(rises.data(), t.data(), rises.data(), a);
    field.fill(runs.data(), &u[a * width], a);
    field.subtract(runs.data(), runs.data(), u.data(), a);
    size_t kept = 0;
    for (size_t b = 0; b < a; ++b) {
      if (field.is_zero(&runs[b * width])) continue;
      for (size_t word = 0; word < width; ++word) {
        rises[kept * width + word] = rises[b * width + word];
        runs[kept * width + word] = runs[b * width + word];
      }
      ++kept;
    }
    field.invert_all(runs.data(), kept);
    field.multiply(rises.data(), rises.data(), runs.data(), kept);
    for (size_t b = 0; b < kept; ++b) {
      if (const std::uint64_t index = field.index_of(&rises[b * width]); index < excluded.size())
        excluded[index] = true;
    }
  }
}

}  // namespace

std::vector<Block> cut_into_blocks(const Arithmetic& field, const Table& points, size_t count) {
  const size_t width = field.width();
  // A counting sort by x, after which the points are dealt in turn.
  ElementIndex xs(width);
  ElementList x(width);
  std::vector<size_t> numbers(points.rows);
  std::vector<size_t> places(points.rows);
  for (size_t row = 0; row < points.rows; ++row) {
    checkpoint(term_work);
    points.load_column(x.data(), 0, row, 1);
    ++places[numbers[row] = xs.insert(x.data())];
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), size_t{0});

  std::vector<Block> blocks(count);
  for (size_t row = 0; row < points.rows; ++row) {
    checkpoint(term_work);
    blocks[places[numbers[row]]++ % count].rows.push_back(row);
  }
  for (Block& block : blocks) {
    checkpoint(block.rows.size() * points.columns);
    block.coordinates.assign(points.columns, ElementList(block.rows.size() * width));
    for (size_t a = 0; a < block.rows.size(); ++a) {
      for (size_t v = 0; v < points.columns; ++v)
        points.load_column(&block.coordinates[v][a * width], v, block.rows[a], 1);
    }
  }
  return blocks;
}

std::optional<ElementList> separating_form(const Arithmetic& field, const std::vector<Block>& blocks,
                                           const std::vector<std::uint64_t>& degrees) {
  const size_t width = field.width();
  ElementList form(degrees.size() * width);
  // The search below would end with the factor 0 in this case, after a division for every pair.
  if (std::ranges::all_of(blocks, [&](const Block& block) { return x_separates(block, degrees, width); })) {
    field.fill(form.data(), field.one(), 1);
    return form;
  }

  std::uint64_t pairs = 0;
  for (const Block& block : blocks) pairs += block.rows.size() * (block.rows.size() - 1) / 2;
  ElementList factor(width);
  size_t last = degrees.size() - 1;
  while (degrees[last] == 0) --last;
  field.fill(&form[last * width], field.one(), 1);
  for (size_t v = last; v-- > 0;) {
    if (v != 0 && degrees[v] == 0) continue;
    // The form u separates the points as far as the later variables do, and x_v + c u must keep them apart.
    std::vector<bool> excluded(std::min(pairs + 1, field.size()));
    for (const Block& block : blocks)
      exclude_factors(field, block.coordinates[v], form_at(field, form, block), excluded);
    const auto first_left = std::ranges::find(excluded, false);
    if (first_left == excluded.end()) return std::nullopt;
    field.element_at(factor.data(), first_left - excluded.begin());
    field.scale(form.data(), form.data(), factor.data(), degrees.size());
    field.fill(&form[v * width], field.one(), 1);
  }
  return form;
}

bool is_first_coordinate(const Arithmetic& field, const ElementList& form) {
  return std::all_of(form.begin() + field.width(), form.end(), [](Word word) { return word == 0; });
}

void shear(const SharedArithmetic& field, const ElementList& form, std::vector<Block>& blocks,
           std::vector<Terms>& polynomials, std::uint64_t memory) {
  const Phase phase("shear");
  for (Block& block : blocks) block.coordinates[0] = form_at(*field, form, block);
  const size_t width = field->width();
  const size_t n = form.size() / width;
  AffineMap inverse{n, ElementList(n * n * width), ElementList(n * width)};
  field->negate(inverse.matrix.data(), form.data(), n);
  for (size_t v = 0; v < n; ++v) field->fill(&inverse.matrix[(v * n + v) * width], field->one(), 1);
  for (Terms& f : polynomials) f = substitute_affine(field, f, inverse, memory);
}

}  // namespace mpeval::nusken_ziegler_paper
