#pragma once

#include "algebra/rings/extension.hpp"

namespace mpeval {

/// GF(2)[a]/(m) on packed bits, by carry-less multiplication.
class BinaryExtension : public Extension {
 public:
  /// `base` is GF(2).
  BinaryExtension(const SharedArithmetic& base, const std::vector<Word>& tail, bool is_field);

  /// Valid while this ring lives.
  BinaryModulus modulus() const { return {width(), shift_, shifted_tail_.data(), reciprocal_.data()}; }

  void to_planes(Word* planes, const Word* in, size_t n) const override;
  void from_planes(Word* out, const Word* planes, size_t n) const override;
  double multiply_seconds(double n) const override;
  double scale_seconds(double n) const override;
  std::unique_ptr<const Matrix> matrix(Pattern pattern, const Word* cells) const override;
  MatrixCost matrix_cost(double depth) const override;

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override;
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override;
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override;
  /// Whether n products with one factor are looked up in tables of its multiples.
  bool looks_up(double n) const;

  const BinaryKernels& kernels_;
  unsigned shift_;
  std::vector<Word> shifted_tail_;
  std::vector<Word> reciprocal_;
};

}  // namespace mpeval
