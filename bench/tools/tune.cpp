// Measures the kernels at each vector level, and prints the rows of the table in algebra/kernels/costs.cpp.
#include <algorithm>
#include <ctime>
#include <functional>
#include <iostream>
#include <numeric>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/rings/bit_slices.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/rings/transform.hpp"
#include "api/internals.hpp"

namespace mpeval {
namespace {

/// The least processor time of a step, over several rounds.
double time_step(double steps, const std::function<void()>& work) {
  double least = 1;
  for (size_t calls = 1, rounds = 0; rounds < 7;) {
    const std::clock_t start = std::clock();
    for (size_t i = 0; i < calls; ++i) work();
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    if (seconds < 0.004) {
      calls *= 2;
    } else {
      least = std::min(least, seconds / calls / steps);
      ++rounds;
    }
  }
  return least;
}

struct Sample {
  SharedArithmetic ring;
  std::vector<Word> words;

  Sample(const char* name, Isa isa, size_t count) {
    const Ring parsed = Ring::parse(name);
    ring = make_arithmetic(Internals::core(parsed), isa);
    words.resize(count * ring->width());
    Internals::core(Points::random(parsed, 1, count, 1)).cells.load(words.data(), 0, count);
  }
};

double multiplication(const char* name, Isa isa, size_t n) {
  const Sample sample(name, isa, n);
  Buffer<Word> out(sample.words.size());
  const Word* in = sample.words.data();
  return time_step(n, [&] { sample.ring->multiply_add(out.data(), in, each(in), single(in), n); });
}

constexpr size_t side = 256;

std::vector<std::uint32_t> all_columns() {
  std::vector<std::uint32_t> columns(side);
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

double residue_matrix_term(ResidueProduct product, Residue p) {
  if (product == nullptr) return 0;
  const std::vector<std::int32_t> a(side * side, 1);
  const std::vector<Residue> b(side * side, 1);
  const std::vector<std::uint32_t> columns = all_columns();
  Buffer<Residue> out(side * side);
  return time_step(side * side * 192, [&] {
    product(p, {side, side, 192, a.data(), b.data(), columns.data(), 208, out.data(), 208});
  });
}

double matrix_term(const Arithmetic& ring, const std::vector<Word>& words) {
  const size_t n = ring.matrix_cost(side).batch;
  const auto matrix = ring.matrix({side, side, side * side, {{0, side, all_columns(), 0}}}, words.data());
  Buffer<Word> out(side * n);
  Buffer<std::uint8_t> scratch;
  return time_step(side * side * n, [&] { matrix->multiply(out.data(), words.data(), n, scratch); });
}

double binary_matrix_term(const char* name, Isa isa) {
  const Sample sample(name, isa, side * side);
  return sample.ring->size() == 2 ? matrix_term(BitSlices(isa), sample.words) : matrix_term(*sample.ring, sample.words);
}

/// Beside its ten levels, each transform has about one of pointwise products and one of conversions.
double butterfly(Isa isa) {
  constexpr size_t length = 1024;
  Sample sample("998244353", isa, length * wide_lanes);
  const auto backend = sample.ring->transforms(length, length);
  Transform transform(*backend, wide_lanes);
  Spectra spectra(transform, length);
  return time_step(length * wide_lanes * (10 + 2), [&] {
    transform.forward(spectra[0], sample.words.data(), length, Transform::Input::full);
    transform.inverse(sample.words.data(), {spectra[0], spectra[0]}, {length, 0, length});
  });
}

double residue_term(Isa isa) {
  constexpr size_t rows = 8;
  std::vector<Residue> residues((rows + 1) * side, 1);
  const std::vector<Twiddle> weights(rows, {1, 4});
  return time_step(rows * side, [&] {
    kernels<ResidueKernels>(isa).combine(998244353, residues.data(), &residues[side], side, weights.data(), rows, side);
  });
}

double prepared_term() {
  return time_step(side * side, [] {
    MonomialProgram table;
    const HornerProgram program(Support::box({side - 1, side - 1}), table);
  });
}

double fresh_byte() {
  constexpr size_t bytes = size_t{64} << 20;
  return time_step(bytes, [] {
    Buffer<std::uint8_t> memory(bytes);
    for (size_t i = 0; i < bytes; i += 4096) *static_cast<volatile std::uint8_t*>(&memory[i]) = 1;
  });
}

void print_row(Isa isa) {
  const auto& products = kernels<MatrixKernels>(isa);
  const double row[] = {multiplication("998244353", isa, 1),
                        multiplication("998244353", isa, 1024),
                        multiplication("2^49-81", isa, 1024),
                        multiplication("2^64-59", isa, 1024),
                        multiplication("2^255-19", isa, 256) / (4 * (4 + 8)),
                        multiplication("GF(2^64)", isa, 1024),
                        residue_matrix_term(products.eigen, 65521),
                        residue_matrix_term(products.integer, 16777213),
                        residue_matrix_term(products.integer, 31),
                        binary_matrix_term("GF(2^64)", isa),
                        binary_matrix_term("GF(2^8)", isa),
                        binary_matrix_term("2", isa),
                        butterfly(isa),
                        residue_term(isa),
                        prepared_term(),
                        fresh_byte()};
  static_assert(sizeof row == sizeof(Costs));
  std::cout << "// " << isa_name(isa) << "\n";
  for (const double& seconds : row) std::cout << (&seconds == row ? "{" : ", ") << seconds;
  std::cout << "},\n";
}

}  // namespace
}  // namespace mpeval

int main() {
  using mpeval::Isa;
  std::cout.precision(2);
  for (const Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512}) {
    if (isa <= mpeval::supported_isa()) mpeval::print_row(isa);
  }
}
