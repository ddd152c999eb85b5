#include "algorithms/trimmed/newton_tree.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace mpeval::trimmed {
namespace {

using Input = Transform::Input;

bool is_upwards(Walk walk) { return walk == Walk::from_newton || walk == Walk::combine; }

}  // namespace

UpperLevels::UpperLevels(Transform& line, size_t part, size_t size)
    : line_(line),
      part_(part),
      size_(size),
      levels_(std::countr_zero(size / part)),
      children_(line, 2 * size, levels_),
      work_(line, 2 * size),
      lower_half_(line.words(size / 2)) {}

void UpperLevels::build(Word* tails) {
  for (size_t level = 0; level < levels_; ++level) {
    const size_t length = 2 * part_ << level;
    line_.forward(children_[level], tails, length, Input::monic, 2 * size_ / length);
    for (size_t first = 0; first < size_; first += length) {
      const Spectrum left = children_[level] + 2 * first;
      line_.inverse(tails + line_.words(first), {left, left + length}, {length, 0, length, true});
    }
  }
}

void UpperLevels::walk(Walk walk, Word* rows) {
  for (size_t done = 0; done < levels_; ++done) {
    const size_t level = is_upwards(walk) ? done : levels_ - 1 - done;
    const size_t length = 2 * part_ << level;
    for (size_t first = 0; first < size_; first += length) {
      step(walk, rows + line_.words(first), length, children_[level] + 2 * first);
    }
  }
}

/// As SubproductTree's passes, on one node whose children lie side by side.
void UpperLevels::step(Walk walk, Word* node, size_t length, Spectrum left) {
  const size_t half = length / 2;
  const Spectrum right = left + length;
  const Window whole{length, 0, length};
  const Window middle{length, half, half};
  Word* upper_half = node + line_.words(half);
  switch (walk) {
    case Walk::from_newton:
      std::copy(node, upper_half, lower_half_.data());
      line_.convolve(node, upper_half, Input::half, {.b = left}, whole);
      return line_.ring().add(node, node, lower_half_.data(), half);
    case Walk::combine:
      line_.forward(work_[0], node, length, Input::half, 2);
      return line_.inverse(node, {work_[0], right, work_[0] + length, left}, whole);
    case Walk::to_newton:
      return line_.convolve(node, node, Input::full, {.b = right}, middle);
    case Walk::values:
      line_.forward(work_[0], node, length, Input::full);
      line_.inverse(node, {work_[0], right}, middle);
      return line_.inverse(upper_half, {work_[0], left}, middle);
  }
}

size_t NewtonTree::size_for(size_t nodes) {
  return std::max(std::bit_ceil(nodes), wide_lanes * Transform::least_length(1) / 2);
}

/// A part has fewer than 32 levels, so with 16 parts its tree is smaller than two levels of the whole.
size_t NewtonTree::part_for(size_t size) {
  constexpr size_t most_parts = 16;
  // A tree of so many nodes is small enough to keep.
  constexpr size_t least_part = 4096;
  return std::min(size, std::max(size / most_parts, least_part));
}

NewtonTree::NewtonTree(const TransformBackend& backend, ElementList nodes)
    : width_(backend.ring().width()),
      count_(nodes.size() / width_),
      size_(size_for(count_)),
      part_(part_for(size_)),
      nodes_(std::move(nodes)),
      line_(backend, 1),
      wide_(backend, wide_lanes),
      top_(line_, part_, size_),
      root_(size_ * width_),
      in_lanes_(wide_, part_ / wide_lanes),
      above_lanes_(line_, part_ / wide_lanes, part_),
      part_root_(part_ * width_),
      lanes_(part_ * width_),
      bit_reversed_(part_ / wide_lanes) {
  const size_t rows = bit_reversed_.size();
  for (size_t i = 1; i < rows; ++i) bit_reversed_[i] = (bit_reversed_[i / 2] + i % 2 * rows) / 2;
  nodes_.resize(round_up(count_, part_) * width_);
  // A part of added nodes alone has the product x^part.
  for (size_t first = 0; first < count_; first += part_) {
    build_part(first);
    std::ranges::copy(part_root_, &root_[first * width_]);
  }
  top_.build(root_.data());
}

void NewtonTree::walk(Walk walk, Word* polynomials, size_t count) {
  const auto walk_top = [&] {
    for (size_t i = 0; i < count; ++i) top_.walk(walk, polynomials + i * size_ * width_);
  };
  if (!is_upwards(walk)) walk_top();
  for (size_t first = 0; first < count_; first += part_) {
    build_part(first);
    for (size_t i = 0; i < count; ++i) walk_part(walk, polynomials + (i * size_ + first) * width_);
  }
  if (is_upwards(walk)) walk_top();
}

void NewtonTree::divide_by_root(Word* polynomials, size_t count) {
  if (!modulo_root_) modulo_root_.emplace(line_, size_).set_modulus(root_.data());
  for (size_t i = 0; i < count; ++i, polynomials += size_ * width_) modulo_root_->divide(polynomials, polynomials);
}

void NewtonTree::build_part(size_t first) {
  if (std::exchange(built_, first) == first) return;
  spread(&nodes_[first * width_], true);
  in_lanes_.build(lanes_.data());
  std::copy_n(in_lanes_.root(), lanes_.size(), lanes_.data());
  collect(part_root_.data(), false);
  above_lanes_.build(part_root_.data());
}

void NewtonTree::walk_part(Walk walk, Word* rows) {
  if (!is_upwards(walk)) above_lanes_.walk(walk, rows);
  spread(rows, is_upwards(walk));
  if (walk == Walk::from_newton) in_lanes_.from_newton_basis(lanes_.data());
  if (walk == Walk::combine) in_lanes_.combine(lanes_.data());
  if (walk == Walk::to_newton) in_lanes_.to_newton_basis(lanes_.data());
  if (walk == Walk::values) in_lanes_.descend(lanes_.data());
  collect(rows, !is_upwards(walk));
  if (is_upwards(walk)) above_lanes_.walk(walk, rows);
}

void NewtonTree::spread(const Word* rows, bool are_leaves) {
  const size_t run = bit_reversed_.size();
  for (size_t i = 0; i < run; ++i) {
    Word* row = lanes_.data() + wide_.words(are_leaves ? bit_reversed_[i] : i);
    copy_rows(row, width_, rows + i * width_, run * width_, wide_lanes, width_);
  }
}

void NewtonTree::collect(Word* rows, bool are_leaves) const {
  const size_t run = bit_reversed_.size();
  for (size_t i = 0; i < run; ++i) {
    const Word* row = lanes_.data() + wide_.words(are_leaves ? bit_reversed_[i] : i);
    copy_rows(rows + i * width_, run * width_, row, width_, wide_lanes, width_);
  }
}

}  // namespace mpeval::trimmed
