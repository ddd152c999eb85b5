#include "engine/parts.hpp"

#include <algorithm>
#include <bit>

#include "algebra/kernels/costs.hpp"

namespace mpeval {
namespace {

constexpr size_t run = 512;

}  // namespace

SumOfParts::SumOfParts(const RingSpec& ring, Isa isa, const Table& points, Table& values)
    : ring_(make_arithmetic(ring, isa)), points_(points), values_(values) {
  values.cells = {};
  values.cells = ElementArray::zeros(ring, values.rows * values.columns);
}

Details SumOfParts::add(const Part& part, const Prepared& prepared, unsigned threads) {
  Table own(part.polynomials.ring, points_.rows, part.columns.size());
  Details details = prepared.evaluate(points_, own, threads);
  std::vector<Word> factor(std::min(run, own.rows) * ring_->width());
  std::vector<Word> term(factor.size());
  std::vector<Word> sum(factor.size());
  for (size_t first = 0; first < own.rows; first += run) {
    const size_t count = std::min(run, own.rows - first);
    ring_->fill(factor.data(), ring_->one(), count);
    for (const Power& power : part.factor) {
      points_.load_column(term.data(), power.variable, first, count);
      for (std::uint64_t exponent = power.exponent; exponent != 0; exponent /= 2) {
        if (exponent % 2 == 1) ring_->multiply(factor.data(), factor.data(), term.data(), count);
        ring_->multiply(term.data(), term.data(), term.data(), count);
      }
    }
    for (size_t i = 0; i < own.columns; ++i) {
      own.load_column(term.data(), i, first, count);
      values_.load_column(sum.data(), part.columns[i], first, count);
      ring_->multiply_add(sum.data(), term.data(), each(factor.data()), each(sum.data()), count);
      values_.store_column(sum.data(), part.columns[i], first, count);
    }
  }
  return details;
}

double SumOfParts::seconds(const RingSpec& ring, Isa isa, double values, Monomial factor) {
  double products = 1;
  for (const Power& power : factor) products += std::bit_width(power.exponent) + std::popcount(power.exponent);
  // A value is written to fresh memory, and then read, as its sum is read and written.
  const double moving = 4 * ring.width() * sizeof(Word) * costs(isa).fresh_byte;
  return values * (products * make_arithmetic(ring, isa)->multiply_seconds(run) / run + moving);
}

}  // namespace mpeval
