#pragma once

#include <optional>
#include <vector>

#include "algebra/expansion/products.hpp"

namespace mpeval {

/// Multiplies out an expression while a parser reads it from left to right.
///
/// The terms of all open brackets lie in one list. A bracket that is multiplied by a single term keeps its place there,
/// and the multiplication is only recorded, so that a Horner form of any depth takes linear time.
class Expansion {
 public:
  /// The codec must outlive it. No product may take more than `memory` bytes.
  Expansion(const ElementCodec& codec, std::uint64_t memory);

  /// Each of these three multiplies the current term.
  void multiply(const Word* constant);
  void multiply(Power power);
  void negate() { term().negative = !term().negative; }
  /// Adds the current term to the innermost sum, and starts another.
  void end_term();

  /// Counts so many products of constants towards the limit on work.
  void spend(double products) { budget_.spend(products * term_cost(width_)); }

  void open();
  /// Whether the innermost sum is free of variables.
  bool is_constant() const { return !levels_[depth_].has_variables; }
  /// Ends a sum that is_constant(), and returns its value.
  Element close_constant();
  /// Ends a sum, and multiplies the enclosing term by its power.
  void close(std::uint64_t exponent);
  /// Returns the whole sum, and starts anew. Nothing may come before the brackets that are still open.
  SparseSum take();

 private:
  /// Terms end to end, which can be cut back.
  struct TermList {
    std::vector<Power> powers;
    std::vector<size_t> starts{0};
    std::vector<Word> coefficients;

    size_t size() const { return starts.size() - 1; }
    Monomial monomial(size_t i) const { return {powers.data() + starts[i], starts[i + 1] - starts[i]}; }
    void push(Monomial monomial, const Word* coefficient, size_t width);
    void cut(size_t count, size_t width);
  };
  /// The sizes of `terms_` and `scales_` when a sum began.
  struct Mark {
    size_t terms = 0;
    size_t scales = 0;
  };
  struct Range {
    size_t begin;
    size_t end;
  };
  struct Term {
    /// Empty for 1.
    Element coefficient;
    bool negative = false;
    std::vector<Power> powers;
    /// A bracket that still lies at the end of `terms_`.
    std::optional<Mark> bracket;
    std::vector<Factor> factors;
  };
  struct Level {
    Mark start;
    bool has_variables = false;
    Term term;
  };

  Term& term() { return levels_[depth_].term; }
  Mark mark() const { return {terms_.size(), scales_.size()}; }
  void normalise(Term& term) const;
  SparseSum take_from(Mark start);

  const ElementCodec& codec_;
  std::uint64_t memory_;
  size_t width_;
  Budget budget_;
  /// Those past `depth_` are kept for their storage.
  std::vector<Level> levels_;
  size_t depth_ = 0;
  TermList terms_;
  /// Scale i multiplies the terms in ranges_[i]. Ranges nest, and an inner one comes first.
  TermList scales_;
  std::vector<Range> ranges_;
};

}  // namespace mpeval
