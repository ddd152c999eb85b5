#pragma once

#include <memory>
#include <string>

#include "algebra/matrices/pattern.hpp"
#include "algebra/rings/arithmetic.hpp"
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
  explicit Matrix(Pattern pattern) : pattern_(std::move(pattern)) {}
  const Pattern& pattern() const { return pattern_; }

 private:
  virtual void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& scratch) const = 0;

  Pattern pattern_;
};

/// `cells` holds an element for each cell of the pattern. The ring must outlive the result.
std::unique_ptr<const Matrix> make_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells);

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

/// For a matrix with about `depth` columns.
MatrixCost matrix_cost(const Arithmetic& ring, double depth);

}  // namespace mpeval
