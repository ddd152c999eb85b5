// Matrix products modulo p. The build renames Eigen's namespace for each level.
#include <Eigen/Core>

#include "algebra/kernels/exact_sums.hpp"
#include "algebra/kernels/simd/vector.hpp"
#ifdef __AVX2__
#include "algebra/kernels/simd/integer_products.hpp"
#endif

namespace mpeval::MPEVAL_LEVEL {
namespace {

using Job = Product<std::int32_t, Residue>;

/// The sides of the tiles that are converted and multiplied at once, which fit the second-level cache.
constexpr size_t tile_rows = 128;
constexpr size_t tile_depth = 256;
constexpr size_t tile_width = 192;

template <class Real>
struct Reducer {
  Real p;
  Real reciprocal = 1 / p;

  /// A number congruent to x and less than p in size. Adding and subtracting `whole` rounds to an integer.
  Real operator()(Real x) const {
    constexpr Real whole = sizeof(Real) == 4 ? 0x1.8p23 : 0x1.8p52;
    return x - ((x * reciprocal + whole) - whole) * p;
  }
};

/// A row of b as centred numbers: whole, or as n low limbs and then n high ones.
template <class Real>
void convert(Real* __restrict out, const Residue* __restrict in, size_t n, Residue p, unsigned shift) {
  const auto centred = [p](Residue x) { return static_cast<std::int32_t>(x > p / 2 ? x - p : x); };
  if (shift == 0) {
    for (size_t i = 0; i < n; ++i) out[i] = centred(in[i]);
    return;
  }
  for (size_t i = 0; i < n; ++i) {
    const std::int32_t high = (centred(in[i]) + (1 << (shift - 1))) >> shift;
    out[i] = centred(in[i]) - high * (1 << shift);
    out[n + i] = high;
  }
}

template <class Real>
void convert_back(Residue* __restrict out, const Real* __restrict in, size_t n, Residue p, unsigned shift) {
  const Reducer<Real> reduce{static_cast<Real>(p)};
  const auto residue = [&](Real x) {
    const auto rest = static_cast<Residue>(static_cast<std::int32_t>(reduce(x)));
    return smaller<Residue>(rest, rest + p);
  };
  if (shift == 0) {
    for (size_t i = 0; i < n; ++i) out[i] = residue(in[i]);
    return;
  }
  const auto place = static_cast<Real>(1 << shift);
  for (size_t i = 0; i < n; ++i) out[i] = residue(reduce(in[n + i]) * place + in[i]);
}

/// Eigen sees the transposes, so that its vectors run along the rows of b.
template <class Real>
void multiply(Residue p, const FloatingPlan& plan, const Job& job) {
  using Matrix = Eigen::Map<Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>>;
  thread_local Eigen::Matrix<Real, Eigen::Dynamic, 1> scratch;
  const size_t limbs = plan.limb_shift == 0 ? 1 : 2;
  const size_t most_width = tile_width * sizeof(double) / sizeof(Real);
  const size_t most_depth = smaller(tile_depth, plan.exact_terms);
  const size_t needed = tile_rows * tile_depth + (tile_depth + job.rows) * most_width;
  if (static_cast<size_t>(scratch.size()) < needed) scratch.resize(needed);
  Real* a = scratch.data();
  Real* b = a + tile_rows * tile_depth;
  Real* sums = b + tile_depth * most_width;
  const Reducer<Real> reduce{static_cast<Real>(p)};

  for (size_t first = 0; first < job.n; first += most_width / limbs) {
    const size_t n = smaller(most_width / limbs, job.n - first);
    const size_t width = n * limbs;
    for (size_t i = 0; i < job.rows * width; ++i) sums[i] = 0;
    for (size_t start = 0, summed = 0; start < job.depth; start += most_depth) {
      const size_t depth = smaller(most_depth, job.depth - start);
      if (summed + depth > plan.exact_terms) {
        for (size_t i = 0; i < job.rows * width; ++i) sums[i] = reduce(sums[i]);
        summed = 0;
      }
      summed += depth;
      for (size_t j = 0; j < depth; ++j) {
        convert(b + j * width, job.b + job.b_rows[start + j] * job.b_stride + first, n, p, plan.limb_shift);
      }
      for (size_t row = 0; row < job.rows; row += tile_rows) {
        const size_t rows = smaller(tile_rows, job.rows - row);
        for (size_t i = 0; i < rows; ++i) {
          for (size_t j = 0; j < depth; ++j) a[i * depth + j] = job.a[(row + i) * job.depth + start + j];
        }
        Matrix(sums + row * width, width, rows).noalias() += Matrix(b, width, depth) * Matrix(a, depth, rows);
      }
    }
    for (size_t row = 0; row < job.rows; ++row) {
      convert_back(job.out + row * job.out_stride + first, sums + row * width, n, p, plan.limb_shift);
    }
  }
}

void eigen_product(Residue p, const Job& job) {
  MPEVAL_ASSERT(is_small_modulus(p) && is_centred(p, job) && has_separate_rows(job, job.n));
  const FloatingPlan plan = floating_plan(p, job.depth);
  MPEVAL_ASSERT(plan.exact_terms >= 1);
  if (plan.single_precision) return multiply<float>(p, plan, job);
  multiply<double>(p, plan, job);
}

void plain_product(double* out, const double* a, const double* b, size_t side) {
  const auto square = [side](const double* cells) { return Eigen::Map<const Eigen::MatrixXd>(cells, side, side); };
  Eigen::Map<Eigen::MatrixXd>(out, side, side).noalias() = square(a) * square(b);
}

}  // namespace

#ifdef __AVX2__
extern const MatrixKernels matrix_table{eigen_product, integer_product<false>, plain_product};
#else
extern const MatrixKernels matrix_table{eigen_product, nullptr, plain_product};
#endif
#ifdef __AVX512F__
extern const MatrixKernels vnni_matrix_table{eigen_product, integer_product<true>, plain_product};
#endif

}  // namespace mpeval::MPEVAL_LEVEL
