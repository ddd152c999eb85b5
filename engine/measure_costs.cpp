#include "engine/measure_costs.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <ctime>
#include <functional>

#include "algebra/matrices/placement.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/rings/binary_extension.hpp"
#include "algebra/rings/bit_slices.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/rings/primes.hpp"
#include "algebra/rings/transform.hpp"
#include "core/hash.hpp"

namespace mpeval {
namespace {

/// Work to time, and the steps that it takes. It owns its data.
struct Probe {
  double steps;
  std::function<void()> work;
};

/// Of the matrices, which then fill the second-level cache as a panel does.
constexpr size_t side = 256;
constexpr Residue transform_prime = 998244353;

/// A ring with n elements to read, and room for n to write.
struct Sample {
  SharedArithmetic ring;
  Buffer<Word> in;
  Buffer<Word> out;

  Sample(SharedArithmetic arithmetic, size_t n) : ring(std::move(arithmetic)), in(n * ring->width()), out(in.size()) {
    // The one ring of several words has 255 bits.
    const Word bound = ring->width() == 1 ? ring->size() : Word{1} << 62;
    for (size_t i = 0; i < in.size(); ++i) in[i] = scramble(i) % bound;
  }
};

/// GF(2)[a] modulo a^degree + a^4 + a^3 + a + 1, which is irreducible for 8 and 64.
SharedArithmetic binary_field(size_t degree, Isa isa) {
  std::vector<Word> tail{1, 1, 0, 1, 1};
  tail.resize(degree);
  return std::make_shared<BinaryExtension>(modular_arithmetic({2}, true, isa), tail, true);
}

Probe multiplication(SharedArithmetic ring, size_t n, double steps_each = 1) {
  return {n * steps_each, [n, sample = std::make_shared<Sample>(std::move(ring), n)] {
            const Word* in = sample->in.data();
            sample->ring->multiply_add(sample->out.data(), in, each(in), single(in), n);
          }};
}

Probe residue_product(ResidueProduct product, Residue p) {
  constexpr size_t n = 192;
  // As in a Matrix, rows lie a cache line further apart than they are long.
  constexpr size_t stride = n + 16;
  const auto rows = std::make_shared<Buffer<Residue>>(2 * side * stride);
  std::fill_n(rows->data(), rows->size(), 1);
  return {side * side * n,
          [=, a = std::vector<std::int32_t>(side * side, 1), columns = dense_pattern(side, side).panels[0].columns] {
            product(p, {side, side, n, a.data(), rows->data(), columns.data(), stride, rows->data() + side * stride,
                        stride});
          }};
}

Probe matrix_product(SharedArithmetic ring) {
  const auto sample = std::make_shared<Sample>(std::move(ring), side * side);
  const size_t n = sample->ring->matrix_cost(side).batch;
  const std::shared_ptr<const Matrix> matrix = sample->ring->matrix(dense_pattern(side, side), sample->in.data());
  return {1.0 * side * side * n, [=, scratch = std::make_shared<Buffer<std::uint8_t>>()] {
            matrix->multiply(sample->out.data(), sample->in.data(), n, *scratch);
          }};
}

Probe butterflies(SharedArithmetic ring) {
  constexpr size_t levels = 10;
  constexpr size_t length = 1 << levels;
  const auto sample = std::make_shared<Sample>(std::move(ring), length * wide_lanes);
  const std::shared_ptr<const TransformBackend> backend = sample->ring->transforms(length, length);
  const auto transform = std::make_shared<Transform>(*backend, wide_lanes);
  // Each of the two transforms has about one more level of pointwise products, and one of conversions.
  return {length * wide_lanes * (levels + 2), [sample, backend, transform, spectra = Spectra(*transform, length)] {
            transform->forward(spectra[0], sample->in.data(), length, Transform::Input::full);
            transform->inverse(sample->out.data(), {spectra[0], spectra[0]}, {length, 0, length});
          }};
}

Probe residue_terms(Isa isa) {
  constexpr size_t rows = 8;
  const auto residues = std::make_shared<Buffer<Residue>>((rows + 1) * side);
  std::fill_n(residues->data(), residues->size(), 1);
  return {rows * side, [=, weights = std::vector<Twiddle>(rows, twiddle(1, transform_prime))] {
            kernels<ResidueKernels>(isa).combine(transform_prime, residues->data(), residues->data() + side, side,
                                                 weights.data(), rows, side);
          }};
}

Probe prepared_terms() {
  return {side * side, [] {
            MonomialProgram table;
            const HornerProgram program(Support::box({side - 1, side - 1}), table);
          }};
}

Probe fresh_bytes() {
  constexpr size_t bytes = size_t{32} << 20;
  constexpr size_t page = 4096;
  return {bytes, [memory = std::make_shared<Buffer<std::uint8_t>>(bytes)] {
            for (size_t i = 0; i < bytes; i += page) *static_cast<volatile std::uint8_t*>(&(*memory)[i]) = 1;
            // Memory that is only freed might come back from the allocator with its pages in place.
            madvise(memory->data(), bytes, MADV_DONTNEED);
          }};
}

std::vector<std::pair<double Costs::*, Probe>> probes(Isa isa) {
  const auto modulo = [isa](const std::vector<Word>& prime) { return modular_arithmetic(prime, true, isa); };
  constexpr Word ones = ~Word{0};
  const auto& products = kernels<MatrixKernels>(isa);
  return {
      {&Costs::call, multiplication(modulo({transform_prime}), 1)},
      {&Costs::narrow_product, multiplication(modulo({transform_prime}), 1024)},
      {&Costs::middle_product, multiplication(modulo({(Word{1} << 49) - 81}), 1024)},
      {&Costs::wide_product, multiplication(modulo({ones - 58}), 1024)},
      {&Costs::long_product, multiplication(modulo({ones - 18, ones, ones, ones >> 1}), 256, long_product_steps(4))},
      {&Costs::binary_product, multiplication(binary_field(64, isa), 1024)},
      {&Costs::double_term, residue_product(products.eigen, 65521)},
      {&Costs::integer_term, residue_product(products.integer, 16777213)},
      {&Costs::short_term, residue_product(products.integer, 31)},
      {&Costs::word_term, matrix_product(binary_field(64, isa))},
      {&Costs::byte_term, matrix_product(binary_field(8, isa))},
      {&Costs::bit_term, matrix_product(std::make_shared<BitSlices>(isa))},
      {&Costs::butterfly, butterflies(modulo({transform_prime}))},
      {&Costs::residue_term, residue_terms(isa)},
      {&Costs::prepared_term, prepared_terms()},
      {&Costs::fresh_byte, fresh_bytes()}};
}

/// The thread's own clock stands still while other programs and threads run.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Per step, over a run that is long against the clock's grain. `calls` grows until it is.
double time_step(const Probe& probe, size_t& calls) {
  constexpr double least_seconds = 0.002;
  for (;; calls *= 2) {
    check_cancelled();
    const double start = thread_seconds();
    for (size_t i = 0; i < calls; ++i) probe.work();
    const double seconds = thread_seconds() - start;
    if (seconds >= least_seconds) return seconds / calls / probe.steps;
  }
}

}  // namespace

/// Other programs can only add time, through the caches and a shared core, so each cost is the least of its runs. A
/// round runs every probe once, so that a burst of load cannot spoil all the runs of one.
CostTable measure_costs() {
  constexpr int rounds = 12;
  struct Timing {
    double* least;
    Probe probe;
    size_t calls = 1;
  };
  const CountedAs uncounted(0);
  CostTable table{};
  std::vector<Timing> timings;
  for (size_t level = 0; level <= static_cast<size_t>(supported_isa()); ++level) {
    for (auto& [member, probe] : probes(static_cast<Isa::Level>(level))) {
      if (built_in_costs()[level].*member != 0) timings.push_back({&(table[level].*member), std::move(probe)});
    }
  }
  for (int round = 0; round < rounds; ++round) {
    for (auto& [least, probe, calls] : timings) {
      const double seconds = time_step(probe, calls);
      *least = round == 0 ? seconds : std::min(*least, seconds);
    }
  }
  return table;
}

}  // namespace mpeval
