// Yates's method on FLINT's matrices.
#include "bench/peers/flint_objects.hpp"

namespace mpeval::bench {
namespace {

/// Replaces each of the matrices that lie end to end in `tensor` by its product.
template <class Multiply>
void multiply_slices(std::vector<Word>& tensor, slong rows, slong columns, Word prime, const Multiply& multiply) {
  const WordMatrix in(rows, columns, prime), out(rows, columns, prime);
  for (size_t slice = 0; slice < tensor.size(); slice += rows * columns) {
    for (slong i = 0; i < rows; ++i) std::copy_n(&tensor[slice + i * columns], columns, in.row(i));
    multiply(out, in);
    for (slong i = 0; i < rows; ++i) std::copy_n(out.row(i), columns, &tensor[slice + i * columns]);
  }
}

/// `stride` is the distance in the tensor between two powers of the axis.
void transform_axis(std::vector<Word>& tensor, const std::vector<Word>& nodes, slong stride, nmod_t modulus) {
  const auto size = static_cast<slong>(nodes.size());
  const WordMatrix powers(size, size, modulus.n);
  for (slong i = 0; i < size; ++i) {
    Word* row = powers.row(i);
    row[0] = 1;
    for (slong j = 1; j < size; ++j) row[j] = nmod_mul(row[j - 1], nodes[i], modulus);
  }
  if (stride > 1) {
    return multiply_slices(tensor, size, stride, modulus.n,
                           [&](const WordMatrix& out, const WordMatrix& in) { nmod_mat_mul(out, powers, in); });
  }
  nmod_mat_transpose(powers, powers);
  multiply_slices(tensor, static_cast<slong>(tensor.size()) / size, size, modulus.n,
                  [&](const WordMatrix& out, const WordMatrix& in) { nmod_mat_mul(out, in, powers); });
}

}  // namespace

std::function<void(std::vector<Word>&)> flint_grid(const Polynomials& polynomials,
                                                   std::vector<std::vector<Word>> nodes) {
  return [coefficients = coefficient_words(polynomials), nodes = std::move(nodes),
          modulus = word_modulus(polynomials.ring)](std::vector<Word>& values) {
    values = coefficients;
    size_t stride = values.size();
    for (const std::vector<Word>& axis : nodes) {
      stride /= axis.size();
      transform_axis(values, axis, static_cast<slong>(stride), modulus);
    }
  };
}

}  // namespace mpeval::bench
