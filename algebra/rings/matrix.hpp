#pragma once

#include <memory>
#include <string>

#include "algebra/rings/arithmetic.hpp"
#include "algebra/rings/pattern.hpp"
#include "core/assert.hpp"
#include "core/buffer.hpp"

namespace mpeval {

/// A matrix over a ring, converted once to the form in which its products are fastest. Threads may share it.
class Matrix {
 public:
  virtual ~Matrix() = default;

  /// out = this matrix times b, where each row of b and of out is n elements. The scratch space is the thread's own.
  void multiply(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& scratch) const {
    const CountedAs counted(pattern_.cells * n);
    multiply_rows(out, b, n, scratch);
  }

  /// The kernel, for statistics.
  virtual std::string method() const = 0;

 protected:
  explicit Matrix(Pattern pattern) : pattern_(std::move(pattern)) { MPEVAL_ASSERT(pattern_.is_consistent()); }
  const Pattern& pattern() const { return pattern_; }

 private:
  virtual void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& scratch) const = 0;

  Pattern pattern_;
};

/// What a Matrix over a ring costs.
struct MatrixCost {
  /// For each column of b: per cell of the matrix, per row of b and per row of the result.
  double cell_seconds = 0;
  double input_seconds = 0;
  double output_seconds = 0;
  /// Converting a cell, and the bytes of a converted element.
  double conversion_seconds = 0;
  double element_bytes = 0;
  /// The least n that keeps the kernel busy.
  size_t batch = 0;
};

/// Sums of scaled rows, by the ring's multiply_add(): for a ring that has nothing faster.
std::unique_ptr<const Matrix> plain_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells);
MatrixCost plain_matrix_cost(const Arithmetic& ring);

}  // namespace mpeval
