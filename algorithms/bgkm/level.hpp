#pragma once

#include "algorithms/bgkm/subfields.hpp"
#include "algorithms/bgkm/tower.hpp"

namespace mpeval::bgkm {

/// The tower's fields over their common subfield. The first is `ring`.
std::vector<FieldOver> make_fields(const Tower& tower, const RingSpec& ring, Isa isa);

/// Appends a coordinate in a field of characteristic p to the numbers of n cells: cell = cell |field| + its place.
void append_coordinate(const Arithmetic& field, Word p, Word* cells, const Word* coordinates, size_t n);

/// One step of the descent, from a field with generator b to the next. It does not depend on the polynomials.
/// A point x lies on the curve g with g(b) = x whose coefficients are x's digits. Threads may share it.
class Level {
 public:
  Level(const Tower& tower, const std::vector<FieldOver>& fields, size_t index);

  size_t nodes() const { return nodes_; }
  /// The derivatives that this level finds.
  const std::vector<Order>& orders() const { return orders_; }

  /// One thread's scratch space, which holds the curves of a batch. Arrays are rows with an element per point, and
  /// *long rows* have one such row per node.
  class Curves {
   public:
    explicit Curves(const Level& level);

    /// Takes a row per variable, and expands each curve around each node.
    void draw(const Word* points, size_t count);
    /// A long row: this coordinate of g(node).
    const Word* coordinate(size_t variable) const { return &expansions_[variable * level_.multiplicity_ * row_]; }
    /// What differentiate() needs of the curves: for each step r, the series (g(node + z) - g(node))^r.
    void multiply_displacements();
    /// For h(t) = (the derivative orders()[order] of f)(g(t)), returns h's derivatives at the nodes, a long row each.
    /// f's derivative k at the g(node) is the long row k `stride` of `values`.
    const Word* differentiate(size_t order, const Word* values, size_t stride);
    /// From those, writes the row of the h(b).
    void interpolate(Word* out, const Word* jets);

   private:
    const Level& level_;
    AxisMap::Apply expand_;
    AxisMap::Apply weigh_;
    size_t count_ = 0;
    /// The words of a long row.
    size_t row_ = 0;
    Buffer<Word> digits_;
    Buffer<Word> expansions_;
    Buffer<Word> displacements_;
    Buffer<Word> jets_;
  };

 private:
  /// In the chain rule: factor (g(node + z) - g(node))^steps_[step] times f's derivative `source`.
  struct Term {
    size_t step;
    size_t source;
    Word factor;
  };

  void list_chain_rule(const Tower& tower, size_t index);

  /// The next field.
  SharedArithmetic ring_;
  size_t point_width_;
  size_t variables_;
  size_t nodes_;
  size_t multiplicity_;
  DigitMap to_digits_;
  DigitMap from_coordinates_;
  AxisMap expansion_;
  AxisMap weights_;
  std::vector<Order> orders_;
  std::vector<Order> steps_;
  /// For each of orders_, the terms that do not vanish.
  std::vector<std::vector<Term>> chain_rule_;
};

}  // namespace mpeval::bgkm
