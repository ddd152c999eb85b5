#include "algebra/multivariate/substitution.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "algebra/multivariate/dense_box.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// A change of one variable, among the old variables followed by the new ones.
struct Change {
  /// Whether it is x <- factor y, which removes x, and not x <- x + factor y.
  bool replaces;
  size_t x;
  /// DenseBox::constant stands for 1.
  size_t y;
  std::vector<Word> factor;
};

class Decomposition {
 public:
  Decomposition(const Arithmetic& ring, const std::vector<std::uint64_t>& degrees, const AffineMap& map)
      : ring_(ring), old_(degrees.size()), new_(map.new_variables), matrix_(map.matrix), present_(new_) {
    std::vector<size_t> rows;
    for (size_t x = 0; x < old_; ++x) {
      if (degrees[x] == 0) continue;
      rows.push_back(x);
      add(false, x, DenseBox::constant, &map.shift[x * ring.width()]);
    }
    std::vector<size_t> pivots;
    for (size_t y = 0; y < new_; ++y) {
      if (const auto pivot = eliminate(rows, y)) pivots.push_back(*pivot);
    }
    // Each pivot's row brings in one new variable beyond those of the later pivots.
    rows.insert(rows.end(), pivots.rbegin(), pivots.rend());
    for (const size_t x : rows) substitute(x);
  }

  const std::vector<Change>& changes() const { return changes_; }

 private:
  Word* entry(size_t x, size_t y) { return matrix_.data() + (x * new_ + y) * ring_.width(); }

  void add(bool replaces, size_t x, size_t y, const Word* factor) {
    if (replaces || !ring_.is_zero(factor)) changes_.push_back({replaces, x, y, {factor, factor + ring_.width()}});
  }

  /// Takes a row with a unit in column y out of `rows`, and clears that column in the others.
  std::optional<size_t> eliminate(std::vector<size_t>& rows, size_t y) {
    std::vector<Word> inverse(ring_.width());
    const auto is_unit = [&](size_t x) { return ring_.invert(inverse.data(), entry(x, y)); };
    auto found = std::ranges::find(rows, y);
    if (found == rows.end() || !is_unit(y)) found = std::ranges::find_if(rows, is_unit);
    if (found == rows.end()) return std::nullopt;
    const size_t pivot = *found;
    rows.erase(found);
    std::vector<Word> factor(ring_.width());
    for (const size_t x : rows) {
      ring_.multiply(factor.data(), entry(x, y), inverse.data(), 1);
      add(false, x, pivot, factor.data());
      ring_.negate(factor.data(), factor.data(), 1);
      ring_.multiply_add(entry(x, 0), entry(pivot, 0), single(factor.data()), each(entry(x, 0)), new_);
    }
    return pivot;
  }

  /// Replaces x by its row. A variable that is not yet present comes last, and takes the place of x.
  void substitute(size_t x) {
    std::vector<size_t> columns;
    for (size_t y = 0; y < new_; ++y) {
      if (!ring_.is_zero(entry(x, y))) columns.push_back(y);
    }
    std::stable_partition(columns.begin(), columns.end(), [&](size_t y) -> bool { return present_[y]; });
    if (columns.empty()) add(true, x, DenseBox::constant, ring_.zero());
    for (const size_t y : columns) {
      add(y == columns.back(), x, old_ + y, entry(x, y));
      present_[y] = true;
    }
  }

  const Arithmetic& ring_;
  size_t old_;
  size_t new_;
  std::vector<Word> matrix_;
  std::vector<bool> present_;
  std::vector<Change> changes_;
};

void check_room(const Arithmetic& ring, std::vector<std::uint64_t> degrees, std::uint64_t total_degree,
                const std::vector<Change>& changes, std::uint64_t memory) {
  double largest = 0;
  for (const Change& change : changes) {
    const double transforms = change.replaces ? 0 : DenseBox::shear_bytes(ring, degrees[change.x]);
    const double before = box_size(degrees);
    degrees = DenseBox::degrees_after(std::move(degrees), total_degree, change.x, change.y, change.replaces);
    largest = std::max(largest, (before + box_size(degrees)) * sizeof(Word) * ring.width() + transforms);
  }
  check_memory("an affine substitution, which works on every monomial within the degrees,", largest, memory);
}

}  // namespace

Terms substitute_affine(const SharedArithmetic& ring, const Terms& f, const AffineMap& map, std::uint64_t memory) {
  std::vector<std::uint64_t> degrees = f.support->degrees();
  const Decomposition decomposition(*ring, degrees, map);
  degrees.resize(degrees.size() + map.new_variables);
  check_room(*ring, degrees, f.support->total_degree(), decomposition.changes(), memory);

  DenseBox box(ring, f, std::move(degrees));
  for (const Change& change : decomposition.changes()) {
    if (change.replaces) {
      box.replace(change.x, change.y, change.factor.data());
    } else {
      box.shear(change.x, change.y, change.factor.data());
    }
  }
  ElementArray coefficients(ring->width(), f.coefficients->word_bytes(), box_size(box.degrees()));
  coefficients.store(box.words(), 0, coefficients.size());
  return {Support::box({box.degrees().end() - map.new_variables, box.degrees().end()}), std::move(coefficients)};
}

}  // namespace mpeval
