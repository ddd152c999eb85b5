#include "algebra/univariate/subproduct_tree.hpp"

#include <algorithm>
#include <bit>

#include "algebra/univariate/axis_map.hpp"

namespace mpeval {

using Input = Transform::Input;

SubproductTree::SubproductTree(Transform& transform, size_t size)
    : transform_(transform),
      size_(size),
      levels_(std::countr_zero(size)),
      root_(transform.words(size)),
      children_(transform, 2 * size, levels_),
      work_(transform, 3 * size) {
  MPEVAL_ASSERT(std::has_single_bit(size) && transform.lanes() == wide_lanes);
}

SubproductTree::Level SubproductTree::level(size_t index) {
  const size_t length = size_t{2} << index;
  return {length, size_ / length, children_[index], children_[index] + size_ * wide_lanes};
}

Target SubproductTree::between(Word* ends, size_t done) {
  if (done == 0 || done == levels_) return ends;
  return InternalRows{work_[0] + 2 * size_ * wide_lanes};
}

void SubproductTree::build(const Word* points) {
  Word* nodes = root_.data();
  transform_.ring().negate(nodes, points, size_ * wide_lanes);
  for (size_t index = 0; index < levels_; ++index) {
    const auto [length, count, left, right] = level(index);
    transform_.forward(left, source(between(nodes, index)), length, Input::monic, 2 * count);
    transform_.inverse(between(nodes, index + 1), {left, right}, {length, 0, length, true}, count);
  }
}

void SubproductTree::evaluate(Word* rows, Quotient& modulo_root) {
  MPEVAL_ASSERT(modulo_root.degree() == size_);
  modulo_root.divide(rows, rows);
  descend(rows);
}

/// Bernstein, "Scaled remainder trees": a node holds the first terms of f / its product as a series in 1 / x, and a
/// child's terms are the middle of that times its sibling.
void SubproductTree::descend(Word* rows) {
  for (size_t index = levels_; index-- > 0;) {
    const auto [length, count, left, right] = level(index);
    const Target children = between(rows, index);
    const Window middle{length, length / 2, length / 2};
    transform_.forward(work_[0], source(between(rows, index + 1)), length, Input::full, count);
    transform_.inverse(children, {work_[0], right}, middle, count);
    transform_.inverse(transform_.after(children, size_ / 2), {work_[0], left}, middle, count);
  }
}

void SubproductTree::derivative_values(Word* out, Quotient& modulo_root) {
  const Arithmetic& ring = transform_.ring();
  std::vector<Word> exponent(ring.width());
  for (size_t i = 1; i <= size_; ++i) {
    ring.add(exponent.data(), exponent.data(), ring.one(), 1);
    Word* row = out + transform_.words(i - 1);
    if (i < size_) ring.scale(row, root() + transform_.words(i), exponent.data(), wide_lanes);
    if (i == size_) ring.fill(row, exponent.data(), wide_lanes);
  }
  evaluate(out, modulo_root);
}

void SubproductTree::combine(Word* rows) {
  const Spectrum first = work_[0];
  const Spectrum second = first + size_ * wide_lanes;
  for (size_t index = 0; index < levels_; ++index) {
    const auto [length, count, left, right] = level(index);
    transform_.forward(first, source(between(rows, index)), length, Input::half, 2 * count);
    transform_.inverse(between(rows, index + 1), {first, right, second, left}, {length, 0, length}, count);
  }
}

void SubproductTree::from_newton_basis(Word* rows) {
  const size_t half = transform_.words(size_ / 2);
  std::vector<Word> lower(half);
  for (size_t index = 0; index < levels_; ++index) {
    const auto [length, count, left, right] = level(index);
    std::copy_n(rows, half, lower.data());
    transform_.convolve(rows, rows + half, Input::half, {.b = left}, {length, 0, length}, count);
    for (size_t node = 0; node < count; ++node) {
      Word* parent = rows + transform_.words(node * length);
      transform_.ring().add(parent, parent, &lower[transform_.words(node * length / 2)], length / 2 * wide_lanes);
    }
  }
}

/// c_i is the first term of f / ((x - x_0) ... (x - x_i)) as a series in 1 / x. A node holds the first terms of that
/// series for its last point. So its right child has the start of them, and its left child is as in descend().
void SubproductTree::to_newton_basis(Word* rows) {
  std::vector<Word> starts(transform_.words(size_ / 2));
  for (size_t index = levels_; index-- > 0;) {
    const auto [length, count, left, right] = level(index);
    const size_t child = transform_.words(length / 2);
    copy_rows(starts.data(), child, rows + child, 2 * child, count, child);
    transform_.convolve(rows, rows, Input::full, {.b = right}, {length, length / 2, length / 2}, count);
    std::ranges::copy(starts, rows + starts.size());
  }
}

}  // namespace mpeval
