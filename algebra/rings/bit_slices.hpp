#pragma once

#include "algebra/rings/arithmetic.hpp"
#include "core/sizes.hpp"

namespace mpeval {

/// The product of 64 copies of GF(2), one per bit of a word: what is computed in it is computed at 64 points.
class BitSlices final : public Arithmetic {
 public:
  /// The elements that fill a block of the matrix kernel.
  static constexpr size_t granule = block_bytes / sizeof(Word);

  explicit BitSlices(Isa isa) : Arithmetic(1, too_many, false, isa, ~Word{0}), kernels_(kernels<BinaryKernels>(isa)) {}

  bool invert(Word* out, const Word* a) const override { return (*out = *a) == *one(); }
  void element_at(Word* out, std::uint64_t index) const override { *out = index; }
  std::uint64_t index_of(const Word* a) const override { return *a; }
  double multiply_seconds(double n) const override;
  /// Its cells must be 0 or 1, and a product's n a multiple of the granule.
  std::unique_ptr<const Matrix> matrix(Pattern pattern, const Word* cells) const override;
  MatrixCost matrix_cost(double depth) const override;

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    kernels_.and_xor(out, a, single(one()), each(b), n);
  }
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    add_elements(out, a, b, n);
  }
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override {
    kernels_.and_xor(out, a, b, c, n);
  }

  const BinaryKernels& kernels_;
};

}  // namespace mpeval
