// Sets the direct method, as a whole, against Eigen's plain product of doubles at each vector level. Prints CSV.
// MPEVAL_PRODUCT chooses the product within it.
#include <iostream>

#include "algebra/kernels/exact_sums.hpp"
#include "algebra/kernels/tables.hpp"
#include "bench/harness/program.hpp"
#include "bench/harness/timing.hpp"
#include "core/buffer.hpp"
#include "mpeval/mpeval.hpp"

namespace mpeval::bench {
namespace {

constexpr size_t side = 1024;
constexpr size_t count = 1 << 14;

/// Seconds per multiply-add.
double plain_product(Isa isa) {
  const std::vector<double> ones(side * side, 1);
  Buffer<double> out(side * side);
  const auto multiply = [&] { kernels<MatrixKernels>(isa).plain(out.data(), ones.data(), ones.data(), side); };
  const double seconds = time_calls(multiply, 15).least;
  if (out[side + 1] != side) throw VerificationError("Eigen's plain product is wrong");
  return seconds / (side * side * side);
}

/// Seconds per term and point, with the preparation.
double direct_method(Isa isa, Residue prime) {
  const Ring ring = Ring::parse(std::to_string(prime));
  const Polynomial f = Polynomial::random(ring, {.degrees = {side - 1, side - 1}}, 1);
  const Points points = Points::random(ring, 2, count, 1);
  Options options{.algorithm = "direct", .threads = 1, .verify = Verify::sample};
  options.isa = isa_name(isa);
  evaluate(f, points, options);
  options.verify = Verify::none;
  return time_calls([&] { evaluate(f, points, options); }, 3).least / (side * side * count);
}

void run() {
  std::cout.precision(3);
  std::cout << "isa,product,prime,limbs,plain_picoseconds,direct_picoseconds,rate_per_limb_against_plain\n";
  for (const Isa isa : {Isa::avx512, Isa::avx2}) {
    if (isa > supported_isa()) continue;
    const double plain = plain_product(isa);
    for (const Residue prime : {65521, 998244353}) {
      const int limbs = floating_plan(prime, side).limb_shift == 0 ? 1 : 2;
      const double direct = direct_method(isa, prime);
      std::cout << isa_name(isa) << ',' << (products_on_eigen(isa) ? "eigen" : "integer") << ',' << prime << ','
                << limbs << ',' << 1e12 * plain << ',' << 1e12 * direct << ',' << limbs * plain / direct << '\n';
    }
  }
}

}  // namespace
}  // namespace mpeval::bench

int main() { return mpeval::bench::exit_code("mpeval-products", mpeval::bench::run); }
