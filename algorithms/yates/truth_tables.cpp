#include "algorithms/yates/truth_tables.hpp"

#include <algorithm>

#include "algebra/grids/boolean_transform.hpp"
#include "algebra/kernels/tables.hpp"
#include "system/parallel.hpp"

namespace mpeval::yates {
namespace {

/// A bit for each point of a cube.
class Bits {
 public:
  Bits(size_t variables, const Settings& settings)
      : variables_(variables),
        threads_(settings.threads),
        kernels_(kernels<BinaryKernels>(settings.isa)),
        words_(ceil_divide(size(), 64)) {
    words_[0] = 0;
  }

  size_t size() const { return size_t{1} << variables_; }
  void transform() { transform_bits(words_.data(), variables_, threads_); }

  void load(const ElementArray& array, size_t column, size_t columns) {
    for_each_run([&](Word* unpacked, std::uint8_t* packed, size_t first, size_t count) {
      array.load(unpacked, first * columns + column, count, columns);
      kernels_.pack_bits(packed, unpacked, count);
    });
  }

  /// On the cube, every positive power of x is x.
  void load(const Terms& terms) {
    if (*terms.support == Support::box(std::vector<std::uint64_t>(variables_, 1)))
      return load(*terms.coefficients, 0, 1);
    std::fill_n(words_.data(), words_.size(), 0);
    terms.support->for_each([&](size_t position, Monomial monomial) {
      size_t bit = 0;
      for (const Power& power : monomial) bit |= size() >> (power.variable + 1);
      Word coefficient = 0;
      terms.coefficients->load(&coefficient, position);
      words_[bit / 64] ^= coefficient << bit % 64;
    });
  }

  void store(Table& table, size_t column) {
    for_each_run([&](Word* unpacked, const std::uint8_t* packed, size_t first, size_t count) {
      kernels_.unpack_bits(unpacked, packed, count);
      table.store_column(unpacked, column, first, count);
    });
  }

 private:
  template <class Convert>
  void for_each_run(Convert convert) {
    const size_t run = std::min<size_t>(size(), 2048);
    const size_t share = std::min<size_t>(size(), 128 * run);
    run_parallel(threads_, size() / share, [&](Tasks& tasks) {
      Buffer<Word> unpacked(run);
      while (const auto task = tasks.next()) {
        for (size_t first = *task * share; first < (*task + 1) * share; first += run) {
          convert(unpacked.data(), reinterpret_cast<std::uint8_t*>(words_.data()) + first / 8, first, run);
        }
      }
    });
  }

  size_t variables_;
  unsigned threads_;
  const BinaryKernels& kernels_;
  Buffer<Word> words_;
};

}  // namespace

bool is_boolean_cube(const RingSpec& ring, const GridSpec& grid) {
  const auto is_bit = [](const std::vector<Word>& nodes) { return nodes == std::vector<Word>{0, 1}; };
  return ring.is_binary() && ring.degree() == 1 && std::ranges::all_of(grid.nodes, is_bit);
}

Table truth_tables(const Polynomials& polynomials, const Settings& settings) {
  Bits bits(polynomials.variables(), settings);
  Table values(polynomials.ring, bits.size(), polynomials.members.size());
  for (size_t column = 0; column < values.columns; ++column) {
    bits.load(polynomials.members[column]);
    bits.transform();
    bits.store(values, column);
  }
  return values;
}

Table normal_forms(const Table& values, size_t variables, const Settings& settings) {
  Bits bits(variables, settings);
  Table coefficients(values.cells, 1, values.rows, values.columns);
  for (size_t column = 0; column < values.columns; ++column) {
    bits.load(values.cells, column, values.columns);
    bits.transform();
    bits.store(coefficients, column);
  }
  return coefficients;
}

}  // namespace mpeval::yates
