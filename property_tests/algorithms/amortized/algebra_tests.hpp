#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "algebra/rings/digit_extension.hpp"
#include "algorithms/amortized/balance.hpp"
#include "algorithms/amortized/large_order.hpp"
#include "algorithms/amortized/popov.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

using Words = std::vector<Word>;

inline bool is_slow(const RingSpec& ring) { return ring.is_extension() || ring.width() > 1; }

/// Gaussian elimination, a vector at a time.
class Span {
 public:
  /// Only the first `length` elements of a vector are eliminated on. Any others follow along.
  Span(const Arithmetic& field, size_t length) : field_(field), length_(length) {}

  size_t rank() const { return rows_.size(); }

  /// Reduces the vector in place, and returns whether it was independent.
  bool add(Words& vector) {
    const size_t width = field_.width();
    const size_t size = vector.size() / width;
    Words factor(width);
    for (const auto& [pivot, row] : rows_) {
      field_.negate(factor.data(), &vector[pivot * width], 1);
      field_.multiply_add(vector.data(), row.data(), single(factor.data()), each(vector.data()), size);
    }
    for (size_t pivot = 0; pivot < length_; ++pivot) {
      if (!field_.invert(factor.data(), &vector[pivot * width])) continue;
      field_.scale(rows_.emplace_back(pivot, vector).second.data(), vector.data(), factor.data(), size);
      return true;
    }
    return false;
  }

 private:
  const Arithmetic& field_;
  size_t length_;
  std::vector<std::pair<size_t, Words>> rows_;
};

TEST(PolynomialMatrix, MultipliesAsTheDefinitionSays) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic arithmetic = make_arithmetic(spec, draw_level());
    const size_t width = spec.width();
    const size_t most = is_slow(spec) ? 4 : 18;
    PolynomialMatrix a{draw(1, most), draw(1, most), draw(1, most), {}};
    PolynomialMatrix b{a.columns, draw(1, most), draw(1, most), {}};
    for (PolynomialMatrix* m : {&a, &b}) m->words = draw_source(spec).words(m->rows * m->columns * m->length);
    PolynomialMatrix expected{a.rows, b.columns, a.length + b.length - 1, {}};
    expected.words.resize(expected.position(expected.length, 0, 0) * width);
    for (size_t cell = 0; cell < a.words.size() / width; ++cell) {
      for (size_t k = 0; k < b.length; ++k) {
        Word* out =
            &expected.words[expected.position(cell / a.columns / a.rows + k, cell / a.columns % a.rows, 0) * width];
        arithmetic->multiply_add(out, &b.words[b.position(k, cell % a.columns, 0) * width],
                                 single(&a.words[cell * width]), each(out), b.columns);
      }
    }
    PolynomialMatrix product = multiply(arithmetic, a, b);
    RC_ASSERT(product.length <= expected.length);
    product.words.resize(expected.words.size());
    RC_ASSERT(product.words == expected.words);
  });
}

/// The degree of each column's pivot, from the order in which the x^k e_j become dependent on those before them.
inline std::map<size_t, std::uint64_t> pivot_degrees(const Arithmetic& field, KernelProblem problem,
                                                     std::uint64_t most) {
  const size_t row = problem.nodes.size();
  Span span(field, row / field.width());
  std::map<size_t, std::uint64_t> degrees;
  for (std::uint64_t degree = 0; degree <= most && degrees.size() < problem.shifts.size(); ++degree) {
    for (size_t j = 0; j < problem.shifts.size(); ++j) {
      if (problem.shifts[j] > degree || degrees.contains(j)) continue;
      Word* values = problem.values.data() + j * row;
      if (Words vector(values, values + row); !span.add(vector)) degrees[j] = degree;
      field.multiply(values, values, problem.nodes.data(), row / field.width());
    }
  }
  return degrees;
}

/// Each row lies in the kernel, and has the least degree that its pivot can have. That makes the rows a basis. In
/// a pivot's column, no other entry is as long.
inline void check_kernel(const SharedArithmetic& field, const KernelProblem& problem, const KernelOptions& options) {
  const size_t width = field->width();
  const size_t nodes = problem.nodes.size() / width;
  const auto [matrix, degrees, pivots, columns] = shifted_popov_kernel(field, problem, options);
  std::map<size_t, std::uint64_t> found;
  for (size_t i = 0; i < matrix.rows; ++i) {
    Words sums(problem.nodes.size());
    std::pair<std::uint64_t, size_t> highest;
    for (size_t j = 0; j < matrix.columns; ++j) {
      Words entry(sums.size());
      for (size_t k = matrix.length; k-- > 0;) {
        const Word* coefficient = &matrix.words[matrix.position(k, i, j) * width];
        field->multiply_add(entry.data(), entry.data(), each(problem.nodes.data()), single(coefficient), nodes);
        if (!field->is_zero(coefficient)) highest = std::max(highest, {k + problem.shifts[j], j});
      }
      field->multiply_add(sums.data(), entry.data(), each(problem.values.data() + j * sums.size()), each(sums.data()),
                          nodes);
    }
    RC_ASSERT(sums == Words(sums.size()));
    RC_ASSERT(highest == std::pair(degrees[i], pivots[i]));
    const size_t leading = matrix.position(degrees[i] - problem.shifts[pivots[i]], i, pivots[i]);
    RC_ASSERT(std::equal(field->one(), field->one() + width, &matrix.words[leading * width]));
    for (size_t k = degrees[i] - problem.shifts[pivots[i]]; k < matrix.length; ++k) {
      for (size_t other = 0; other < matrix.rows; ++other) {
        RC_ASSERT(other == i || field->is_zero(&matrix.words[matrix.position(k, other, pivots[i]) * width]));
      }
    }
    found[pivots[i]] = degrees[i];
  }
  RC_ASSERT(found == pivot_degrees(*field, problem, options.most_degree));
}

TEST(KernelBasis, IsInShiftedPopovFormAndGeneratesTheKernel) {
  check_property(
      [] {
        const Ring ring = draw_ring(Rings::fields);
        const RingSpec& spec = Internals::core(ring);
        const size_t nodes = draw(0, is_slow(spec) ? 16 : 90);
        KernelProblem problem{draw_source(spec).words(nodes), {}, std::vector<std::uint64_t>(draw(1, 7))};
        for (std::uint64_t& shift : problem.shifts) shift = draw_size(12);
        problem.values = draw_source(spec).words(nodes * problem.shifts.size());
        check_kernel(make_arithmetic(spec, draw_level()), problem,
                     {draw(0, 1) == 0 ? too_many : draw(0, 30), draw(0, 9), draw(0, 7)});
      },
      2);
}

TEST(KernelBasis, UpdatesTheValuesByLongEntries) {
  const RingSpec spec = Internals::core(Ring::parse("1000003"));
  Source source(spec, Source::Style::uniform, 1);
  EXPECT_NO_THROW(
      check_kernel(make_arithmetic(spec, supported_isa()), {source.words(600), source.words(1200), {0, 40}}, {}));
}

/// Few nodes are repeated, some of them more often than there are blocks, and a shift is past the degree.
TEST(KernelBasis, BalancingKeepsTheKernelAndLeavesFewRunsOfNodes) {
  const RingSpec spec = Internals::core(Ring::parse("1000003"));
  const SharedArithmetic field = make_arithmetic(spec, supported_isa());
  Source source(spec, Source::Style::uniform, 1);
  KernelProblem problem{source.words(150), source.words(150 * 12), {1, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 40}};
  for (size_t i = 0; i < 150; i += 11) problem.nodes[i] = 1;
  for (size_t i = 1; i < 150; i += 31) problem.nodes[i] = 77;
  EXPECT_NO_THROW(check_kernel(field, problem, {22, 12, 6}));

  KernelProblem balanced = balance(field, problem, 22, 6);
  EXPECT_EQ(balanced.shifts.size(), 12 + 6);
  EXPECT_EQ(std::unique(balanced.nodes.begin(), balanced.nodes.end()) - balanced.nodes.begin(), 21 + 150 / 6 + 1);
}

inline SharedArithmetic ring_of(const std::string& name) {
  return make_arithmetic(Internals::core(Ring::parse(name)), supported_isa());
}

inline size_t order_found(const Arithmetic& field, std::uint64_t wanted) {
  const Words g = element_of_large_order(field, wanted);
  std::set<Words> powers;
  for (Words power = g; powers.insert(power).second;) field.multiply(power.data(), power.data(), g.data(), 1);
  return powers.size();
}

TEST(LargeOrder, ReachesEachOrderThatTheFieldAllows) {
  for (const SharedArithmetic& field :
       {ring_of("2"), ring_of("73"), ring_of("GF(2^6)"), ring_of("GF(3^4)"), extend_field(ring_of("GF(4)"), 50)}) {
    for (std::uint64_t order = 1; order < field->size(); ++order) ASSERT_GE(order_found(*field, order), order);
    EXPECT_THROW(element_of_large_order(*field, field->size()), LimitError);
  }
  EXPECT_THROW(element_of_large_order(*ring_of("Z/15"), 2), LimitError);
}

/// Where the first elements have small orders, the answer is a product of their powers.
TEST(LargeOrder, FindsAPrimitiveRootOfEachSmallPrime) {
  for (std::uint64_t p = 2; p < 1200; ++p) {
    const SharedArithmetic ring = ring_of("Z/" + std::to_string(p));
    if (!ring->is_field()) continue;
    EXPECT_EQ(order_found(*ring, p - 1), p - 1);
  }
}

}  // namespace mpeval::testing
