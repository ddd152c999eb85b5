#include "bench/tools/planner_cases.hpp"

#include <algorithm>
#include <cmath>

#include "api/internals.hpp"

namespace mpeval::bench {
namespace {

std::vector<std::uint64_t> cube(size_t variables, std::uint64_t degree) { return std::vector(variables, degree); }

Polynomial with_far_term(const Polynomial& f, std::uint64_t exponent) {
  Polynomials polynomials = Internals::core(f);
  Terms& first = polynomials.members[0];
  MonomialList monomials;
  first.support->for_each([&](size_t /*position*/, Monomial monomial) { monomials.push_back(monomial); });
  std::vector<Power> far;
  for (size_t v = 0; v < f.variables(); ++v) far.push_back({v, exponent});
  monomials.push_back(far);
  std::vector<Word> words = words_of(*first.coefficients);
  words.push_back(1);
  words.resize(monomials.size() * polynomials.ring.width());
  first = Terms::collect(polynomials.ring, f.variables(), monomials, words.data());
  return Internals::polynomial(f.ring(), std::move(polynomials));
}

/// Each coordinate becomes that of one of the first few points.
Points on_a_grid(const Points& points) {
  const Table& scattered = Internals::core(points);
  const auto side = static_cast<size_t>(std::ceil(std::pow(scattered.rows, 1.0 / scattered.columns)));
  Table table(Internals::core(points.ring()), scattered.rows, scattered.columns);
  for (size_t row = 0; row < table.rows; ++row) {
    for (size_t v = 0, rest = row; v < table.columns; ++v, rest /= side) {
      table.cells.copy(row * table.columns + v, scattered.cells, rest % side * table.columns + v, 1);
    }
  }
  return Internals::points(points.ring(), std::move(table));
}

/// The standard library's distributions differ between implementations, and a seed should name the same jobs anywhere.
class Draws {
 public:
  explicit Draws(std::mt19937_64& random) : random_(random) {}

  bool one_in(size_t count) { return random_() % count == 0; }
  /// Uniform in the logarithm.
  double between(double low, double high) { return low * std::pow(high / low, (random_() >> 11) * 0x1p-53); }
  template <class T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[random_() % choices.size()];
  }

 private:
  std::mt19937_64& random_;
};

RandomPolynomial draw_shape(Draws& draw) {
  const auto variables = draw.among<size_t>({1, 1, 2, 2, 2, 3, 3, 4, 6, 10, 20, 60});
  RandomPolynomial shape{.polynomials = draw.among<size_t>({1, 1, 1, 1, 2, 7, 50, 400})};
  const double terms = std::max(4.0, draw.between(8, 2e6) / shape.polynomials);
  if (draw.one_in(4)) {
    shape.degrees = cube(variables, draw.between(1, 1e7));
    shape.terms = std::min<double>({terms, 1e5, box_size(shape.degrees) / 2.0 + 1});
  } else if (variables > 10 || (variables > 1 && draw.one_in(4))) {
    const std::uint64_t degree = draw.one_in(2) ? static_cast<std::uint64_t>(1 + draw.between(1, 4) / 2) : too_many / 4;
    std::uint64_t total = 1;
    while (total < 4096 && Support::trimmed(cube(variables, degree), total + 1).size() <= terms) ++total;
    shape.degrees = cube(variables, std::min(degree, total));
    shape.total_degree = total;
  } else {
    double left = terms;
    for (size_t v = variables; v > 0; --v) {
      const double length = std::round(std::pow(left, v == 1 ? 1 : std::min(1.0, draw.between(0.5, 2) / v)));
      shape.degrees.push_back(std::max(length, 2.0) - 1);
      left = std::max(left / (shape.degrees.back() + 1), 1.0);
    }
  }
  return shape;
}

}  // namespace

std::string PlannerCase::text() const {
  const auto cell = [](std::optional<std::uint64_t> count) { return ',' + (count ? std::to_string(*count) : ""); };
  return ring + cell(shape.degrees.size()) + cell(std::ranges::min(shape.degrees)) +
         cell(std::ranges::max(shape.degrees)) + cell(shape.total_degree) + cell(shape.terms) +
         cell(shape.polynomials) + cell(points) + cell(far_exponent) + cell(on_grid) + cell(memory);
}

Problem PlannerCase::problem() const {
  const Polynomial f = Polynomial::random(Ring::parse(ring), shape, 1);
  const Points drawn = Points::random(f.ring(), f.variables(), points, 1);
  return {far_exponent != 0 ? with_far_term(f, far_exponent) : f, on_grid ? on_a_grid(drawn) : drawn};
}

std::vector<PlannerCase> fixed_cases() {
  std::vector<PlannerCase> all;
  for (const char* ring : {"998244353", "65521", "2^61-1"}) {
    all.insert(all.end(), {{ring, {{1023}}, 1'000'000},
                           {ring, {{65535}}, 200'000},
                           {ring, {cube(2, 15)}, 1'000'000},
                           {ring, {cube(2, 63)}, 400'000},
                           {ring, {cube(2, 511)}, 100'000},
                           {ring, {cube(2, 2047)}, 1},
                           {ring, {cube(2, 2047)}, 200},
                           {ring, {{3, 4000}}, 300'000},
                           {ring, {cube(3, 31)}, 100'000},
                           {ring, {cube(8, 3)}, 30'000},
                           {ring, {cube(20, 1)}, 500}});
  }
  for (const char* ring : {"GF(2^8)", "GF(2^64)", "2^255-19", "GF(2013265921)[a]/(a^4-11)", "GF(3^5)", "Z/2^64"}) {
    all.insert(all.end(), {{ring, {cube(2, 7)}, 200'000}, {ring, {cube(3, 31)}, 10'000}, {ring, {cube(2, 15)}, 300}});
  }
  all.insert(all.end(), {{"2", {cube(20, 1), 3, {}, 8}, 1'000'000},
                         {"2", {cube(18, 1)}, 1'000'000},
                         {"31", {cube(20, 2), 2, {}, 20}, 300'000},
                         {"31", {cube(4, 15), {}, {}, 4}, 1'000'000},
                         {"1009", {cube(2, 511), {}, {}, 2}, 1'000'000},
                         {"Z/2^8", {cube(3, 31)}, 1'000'000},
                         {"GF(2^16)", {cube(2, 15)}, 500'000},
                         {"GF(2^16)", {cube(2, 63)}, 100'000},
                         {"998244353", {cube(2, 3)}, 2000},
                         {"998244353", {cube(2, 31)}, 1000},
                         {"998244353", {cube(6, 12), 12}, 50'000},
                         {"998244353", {cube(2, 4000), {}, 5000}, 20'000},
                         {"998244353", {cube(6, 1'000'000), {}, 100'000}, 1},
                         {"2^61-1", {cube(20, 7), 10, 20'000}, 2000},
                         {"998244353", {cube(4, 1 << 30), {}, 1000}, 20'000},
                         {"998244353", {cube(2, 255)}, 200'000, 100'000},
                         {"998244353", {cube(2, 1023)}, 300, 0, false, 8 << 20},
                         {"10^18", {{65535}}, 65536},
                         {"2^128", {{65535}}, 65536}});
  return all;
}

PlannerCase draw_case(std::mt19937_64& random) {
  constexpr double most_words = 1 << 23;
  Draws draw(random);
  while (true) {
    PlannerCase job{draw.among({"2",
                                "3",
                                "31",
                                "251",
                                "65537",
                                "998244353",
                                "998244353",
                                "2013265921",
                                "10^9+7",
                                "2^32",
                                "2^61-1",
                                "10^18",
                                "2^64",
                                "2^64-2^32+1",
                                "2^128",
                                "2^255-19",
                                "3^20",
                                "30030",
                                "Z/2^8",
                                "GF(2^4)",
                                "GF(2^8)",
                                "GF(2^16)",
                                "GF(2^64)",
                                "GF(2)[a]/(a^128+a^7+a^2+a+1)",
                                "GF(3^5)",
                                "GF(7^3)",
                                "GF(2013265921)[a]/(a^4-11)",
                                "Z/4[t]/(t^3+t+1)"}),
                    draw_shape(draw), 1};
    if (draw.one_in(6) && !job.shape.terms)
      job.far_exponent = std::ranges::max(job.shape.degrees) * draw.between(3, 1e4);
    job.on_grid = draw.one_in(8);
    if (draw.one_in(4)) job.memory = draw.between(1 << 20, 1 << 26);
    const double target = draw.between(0.02, 0.2);
    const double growth = draw.between(2, 3);
    const Ring ring = Ring::parse(job.ring);
    const double row_words = (job.shape.degrees.size() + job.shape.polynomials) * Internals::core(ring).width();
    for (; job.points * row_words < most_words; job.points *= growth) {
      const std::vector<Prediction> all =
          predict(ring, job.shape, job.points, {.threads = 1, .memory = job.memory}, true);
      const auto chosen = std::ranges::find_if(all, &Prediction::chosen);
      if (chosen == all.end() || chosen->seconds > 4 * target) break;
      if (chosen->seconds >= target) return job;
    }
  }
}

}  // namespace mpeval::bench
