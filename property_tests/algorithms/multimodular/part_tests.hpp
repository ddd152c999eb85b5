#pragma once

#include <cmath>

#include "algebra/rings/primes.hpp"
#include "algorithms/bggku/curves.hpp"
#include "algorithms/bggku/kakeya_set.hpp"
#include "algorithms/bggku/tower.hpp"
#include "property_tests/algorithms/multimodular/method_tests.hpp"

namespace mpeval::testing {

inline Word choose(Word n, Word k) {
  Word result = k <= n ? 1 : 0;
  for (Word i = 1; i <= k && result != 0; ++i) result = result * (n - k + i) / i;
  return result;
}

inline Box box_of(const Polynomials& f) {
  const Support& support = *f.members[0].support;
  Box box{f.ring, {support.degrees(), support.total_degree()}, Table(f.ring, support.size(), 1)};
  box.coefficients.cells.store(words_of(*f.members[0].coefficients).data(), 0, support.size());
  return box;
}

/// Calls visit(q, b) for small primes q and every divisor b of q - 1.
inline void for_kakeya_sets(const std::function<void(Word, Word)>& visit) {
  for (const Word q : {2, 3, 5, 7, 13, 37}) {
    for (Word b = 1; b < q; ++b) {
      if ((q - 1) % b == 0) visit(q, b);
    }
  }
}

TEST(Remainders, TheLargestInputsAttainTheBound) {
  for (const char* name : {"2", "3", "257", "Z/2^64", "2^255-19"}) {
    const RingSpec ring = spec_of(name);
    const Box f = box_of(full_box(ring, {4, 1, 2}, Source::Style::largest));
    const NTL::ZZ value = lifted_value(f, 0, some_points(ring, 3, 1, Source::Style::largest), 0);
    const double bits = residue_bits(ring.characteristic);
    EXPECT_NEAR(f.extent.value_bits(bits, bits), NTL::log(value) / std::log(2.0), 1e-10) << name;
  }
}

TEST(Remainders, StreamingIsRightAtBothEndsOfItsRange) {
  for (const Moduli rule : {Moduli{}, Moduli{.step = 6}, Moduli{.exponent = 5}}) {
    for (const double bits : {0.0, 70.0, 3000.0}) {
      std::vector<Word> moduli = rule.primes(bits);
      NTL::ZZ product(1);
      for (Word& modulus : moduli) product *= static_cast<long>(modulus = rule.power(modulus));
      const std::array<NTL::ZZ, 3> integers{NTL::ZZ(0), NTL::ZZ(1), (product - 1) / 2};
      for (const char* name : {"2", "Z/1000", "2^64-59", "Z/2^64", "Z/2^128", "2^521-1"}) {
        const RingSpec ring = spec_of(name);
        const Table result = StreamingCrt(moduli, ring, {}).combine(3, 1, [&](size_t j) {
          Table residues(RingSpec{{moduli[j]}}, 3, 1);
          for (size_t i = 0; i < 3; ++i) {
            const Word residue = integers[i] % static_cast<long>(moduli[j]);
            residues.cells.store(&residue, i);
          }
          return residues;
        });
        for (size_t i = 0; i < 3; ++i)
          EXPECT_EQ(integer_at(result, i, 0), integers[i] % to_integer(ring.characteristic));
      }
    }
  }
}

TEST(Remainders, ASampleIsCloseToTheRunThatItStandsFor) {
  for (const Moduli rule : {Moduli{}, Moduli{.step = 15}, Moduli{.step = 64}, Moduli{.exponent = 3}}) {
    for (const double bits : {100.0, 900.0, 3000.0, 40000.0}) {
      const std::vector<Word> run = rule.primes(bits);
      const std::vector<Moduli::Group> groups = rule.sample(bits, 12);
      double count = 0;
      for (const Moduli::Group& group : groups) count += group.count;
      EXPECT_NEAR(count / run.size(), 1, 0.1);
      EXPECT_NEAR(groups.back().prime / run.back(), 1.09, 0.1);
    }
  }
}

TEST(Kakeya, CurvesStayOnTheGridAndLeadWithThePoint) {
  for_kakeya_sets([](Word q, Word b) {
    // So high a degree that the expansions are the whole curves, if u > 0.
    const bggku::Curves curves(q, b, 2 * q);
    const Word u = (q - 1) / b - 1;
    EXPECT_EQ(curves.nodes().size(), b + 1);
    for (Word a = 0; a < q; ++a) {
      const auto term = [&](size_t j, Word t) {
        return (curves.powers(j)[t + curves.shift(a)] + q - curves.powers(j)[t]) % q;
      };
      for (Word t = 1; t < q; ++t) EXPECT_LE(curves.place(term(0, t) * curves.scale(t) % q), b);
      EXPECT_EQ(term(u, 0), a);
      for (size_t j = u + 1; j < curves.multiplicity(2 * q); ++j) EXPECT_EQ(term(j, 0), 0);
    }
  });
}

TEST(Kakeya, WeightsPickOutOneCoefficient) {
  size_t beyond_the_field = 0;
  for_kakeya_sets([&](Word q, Word b) {
    const Word u = (q - 1) / b - 1;
    for (const Word degree : {0, 1, 2, 5, 9}) {
      const bggku::Curves curves(q, b, degree);
      const size_t m = curves.multiplicity(degree);
      const std::vector<Word> weights = curves.weights(degree);
      beyond_the_field += m >= q;
      std::vector<Word> sums(u * degree + 1);
      for (Word t = 1; t < q; ++t) {
        // (t + Z)^power, divided by t^((u + 1) degree).
        std::vector<Word> series(m);
        series[0] = power_mod(curves.scale(t), degree, q);
        for (Word& sum : sums) {
          for (size_t j = m; j-- > 0;) {
            sum = (sum + series[j] * weights[j * (q - 1) + t - 1]) % q;
            series[j] = (series[j] * t + (j > 0 ? series[j - 1] : 0)) % q;
          }
        }
      }
      std::vector<Word> expected(sums.size());
      expected.back() = 1;
      EXPECT_EQ(sums, expected) << "q = " << q << ", b = " << b << ", degree " << degree;
    }
  });
  EXPECT_GT(beyond_the_field, 0);
}

TEST(Kakeya, ValuesDoNotDependOnTheDivisor) {
  for_kakeya_sets([](Word q, Word b) {
    const RingSpec ring = spec_of(std::to_string(q).c_str());
    const Polynomials f = full_box(ring, {4, 2, 3}, Source::Style::uniform);
    const Table points = some_points(ring, 3, 40, Source::Style::edgy);
    const Context context{{supported_isa()}};
    Counts counts;
    EXPECT_TRUE(bggku::on_kakeya_set(box_of(f), b, context)->evaluate(points, counts) == reference::evaluate(f, points))
        << "q = " << q << ", b = " << b;
  });
}

TEST(Taylor, SumsTakeThePredictedProducts) {
  const SharedArithmetic ring = make_arithmetic(spec_of("97"), supported_isa());
  for (Word m = 1; m <= 5; ++m) {
    for (Word bound = 1; bound <= 6; ++bound) {
      const std::vector<std::uint64_t> degrees(m, 5);
      const TaylorSum sum(degrees, bound);
      std::vector<Word> derivatives(sum.size());
      std::vector<Word> out(bound * bound);
      const std::vector<Word> offsets(m * bound);
      operation_count = 0;
      sum.evaluate(*ring, derivatives.data(), 1, offsets.data(), 1);
      EXPECT_EQ(operation_count + 1, choose(m + bound - 1, m));
      operation_count = 0;
      sum.expand(*ring, out.data(), derivatives.data(), 1, offsets.data(), 1);
      // With the weights, this is Theorem 4.7's count for one parameter of a curve.
      EXPECT_EQ(operation_count + bound, choose(m + bound + 1, m + 2) - choose(bound, 2));
      EXPECT_EQ(operation_count, TaylorSum::expansion_products(degrees, bound));
    }
  }
}

TEST(PrimePowers, FindsTheBasesOfAModulus) {
  using Found = std::map<Word, size_t>;
  const auto found = [](const char* name) {
    Found orders;
    for (const Radix& radix : bggku::radices(spec_of(name))) orders[radix.base[0]] = radix.order;
    return orders;
  };
  EXPECT_EQ(found("257"), (Found{{257, 1}}));
  EXPECT_EQ(found("Z/625"), (Found{{5, 4}, {25, 2}, {625, 1}}));
  EXPECT_EQ(found("Z/2^7"), (Found{{2, 7}, {4, 4}, {8, 3}, {16, 2}, {128, 1}}));
  EXPECT_EQ(found("Z/72"), (Found{{6, 3}, {12, 2}, {72, 1}}));
  EXPECT_EQ(found("Z/(2*65537^3)"), (Found{{2 * 65537, 3}, {2 * 65537UL * 65537 * 65537, 1}}));
  EXPECT_EQ(found("Z/(1031*1033)").size(), 1);
}

TEST(PrimePowers, EveryRadixGivesTheSameValuesAtEveryDepth) {
  for (const char* name : {"Z/4", "Z/72", "Z/2^7", "Z/625"}) {
    const RingSpec ring = spec_of(name);
    const Polynomials f = full_box(ring, {5, 2}, Source::Style::uniform);
    const Table points = some_points(ring, 2, 20, Source::Style::edgy);
    const Context context{{supported_isa()}};
    for (const Radix& radix : bggku::radices(ring)) {
      for (const std::uint64_t depth : {0, 1, 2}) {
        Counts counts;
        EXPECT_TRUE(bggku::by_prime_powers(box_of(f), radix, depth, context)->evaluate(points, counts) ==
                    reference::evaluate(f, points))
            << name << ", base " << radix.base[0] << ", depth " << depth;
      }
    }
  }
}

}  // namespace mpeval::testing
