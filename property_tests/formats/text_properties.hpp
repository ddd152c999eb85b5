#pragma once

#include <rapidcheck.h>

#include <random>

#include "property_tests/formats/support.hpp"

namespace mpeval::testing {

template <class Integer>
Integer draw(Integer least, Integer most) {
  return *rc::gen::resize(100, rc::gen::inRange<Integer>(least, most + 1));
}

inline Ring draw_ring() {
  static const std::array rings{"2",        "101",     "Z/2^64",   "Z/10^30",        "GF(2^8)",
                                "GF(2^70)", "GF(3^5)", "GF(3^45)", "Z/6[e]/(e^3+5)", "Z/2^80[t]/(t^2+3)"};
  return Ring::parse(rings[draw<size_t>(0, rings.size() - 1)]);
}

TEST(TextProperties, WhatIsWrittenReadsBack) {
  EXPECT_TRUE(rc::check([] {
    const Ring ring = draw_ring();
    const Elements elements = draw(0, 1) == 0 ? Elements::automatic : Elements::packed;
    const auto seed = draw<Word>(0, 1000);
    RandomPolynomial shape{.polynomials = draw<size_t>(1, 3)};
    const bool sparse = draw(0, 2) == 0;
    for (int n = draw(1, 4); n > 0; --n) shape.degrees.push_back(sparse ? max_exponent : draw<Word>(0, 3));
    if (sparse) shape.terms = draw<Word>(0, 5);
    if (!sparse && draw(0, 1) == 0) shape.total_degree = draw<Word>(0, 4);
    const Polynomial f = Polynomial::random(ring, shape, seed);
    const Points points = Points::random(ring, f.variables(), draw<size_t>(0, 4), seed);

    std::ostringstream f_text;
    std::ostringstream points_text;
    f.write(f_text, elements);
    points.write(points_text, elements);
    const ReadOptions options{default_names(f.variables(), Internals::core(ring).generator), elements};
    const Points points_again = Points::parse(ring, points_text.str(), options);
    RC_ASSERT(points_again.to_array() == points.to_array());
    const Options plainly{.algorithm = "reference"};
    RC_ASSERT(evaluate(Polynomial::parse(ring, f_text.str(), options), points_again, plainly).to_array() ==
              evaluate(f, points, plainly).to_array());
  }));
}

/// A random expression in x and y, built from the leaves up, beside its value at one point.
class Expressions {
 public:
  Expressions(const Ring& ring, Word seed) : codec_(Internals::codec(ring)), random_(seed) {
    const Points values = Points::random(ring, 1, 4, seed);
    for (size_t i = 0; i < 4; ++i) {
      Node& leaf = pool_.emplace_back(Node{"", Element(codec_.width()), i < 2 ? 1U : 0U});
      Internals::core(values).cells.load(leaf.value.data(), i);
      codec_.append(leaf.text, leaf.value.data(), Elements::automatic);
      if (i < 2) point += std::exchange(leaf.text, i == 0 ? "x" : "y") + (i == 0 ? "," : "");
    }
  }

  /// Combines the latest expression with another, and returns its text and value.
  std::pair<std::string, std::string> grow() {
    Node a = pool_.back();
    Node b = pool_[random_() % pool_.size()];
    if (random_() % 2 == 0) std::swap(a, b);
    const Arithmetic& arithmetic = codec_.arithmetic();
    const Word exponent = random_() % 6;
    const Word choice = random_() % 4;
    Node result = a;
    if (choice == 0 && a.degree * exponent <= 40) {
      result = {'(' + a.text + ")^" + std::to_string(exponent),
                codec_.power(a.value, NTL::ZZ(static_cast<long>(exponent))), a.degree * exponent};
    } else if (choice == 1 && a.degree + b.degree <= 40) {
      result = {'(' + a.text + ")*(" + b.text + ')', a.value, a.degree + b.degree};
      arithmetic.multiply(result.value.data(), a.value.data(), b.value.data(), 1);
    } else {
      result = {a.text + "-(" + b.text + ')', a.value, std::max(a.degree, b.degree)};
      arithmetic.subtract(result.value.data(), a.value.data(), b.value.data(), 1);
    }
    pool_.push_back(result);
    std::string value;
    codec_.append(value, result.value.data(), Elements::automatic);
    return {result.text, value};
  }

  std::string point;

 private:
  struct Node {
    std::string text;
    Element value;
    Word degree;
  };

  const ElementCodec& codec_;
  std::mt19937_64 random_;
  std::vector<Node> pool_;
};

TEST(TextProperties, ExpandingKeepsTheValue) {
  EXPECT_TRUE(rc::check([] {
    const Ring ring = draw_ring();
    Expressions expressions(ring, draw<Word>(0, 100000));
    for (int steps = draw(0, 14); steps > 0; --steps) expressions.grow();
    const auto [text, value] = expressions.grow();
    RC_ASSERT(output_of({text, expressions.point, "", ring.name(), {"x", "y"}}) == value + '\n');
  }));
}

TEST(TextProperties, DensePowersKeepTheValueInEveryKindOfRing) {
  for (const std::string ring : {"Z/4[a]/(a^2+a+1)", "GF(2^3)", "GF(5^3)", "Z/10^30[a]/(a^2-7)"}) {
    EXPECT_EQ(output_of({"(x^2 + a*x*y + y^2 + (a+1)*x + y + a)^23", "a+1,a", "", ring}),
              output_of({"((a+1)^2 + a*(a+1)*a + a^2 + (a+1)^2 + a + a)^23", "0", "", ring}));
  }
}

}  // namespace mpeval::testing
