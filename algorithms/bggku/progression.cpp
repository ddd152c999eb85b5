#include "algorithms/bggku/progression.hpp"

#include <algorithm>

#include "algebra/multimodular/moduli.hpp"

namespace mpeval::bggku {
namespace {

double sum_of_primes(Word step, double value_bits) {
  constexpr size_t groups = 128;  // No run that sample() lists has more primes, so its sum is exact.
  double sum = 0;
  for (const auto& [prime, count] : multimodular::Moduli{.step = step}.sample(value_bits, groups)) {
    sum += prime * count;
  }
  return sum;
}

}  // namespace

Word densest_progression(Word degree, double value_bits) {
  // So that planning stays quick. It is the whole range up to d = 154, and always has a multiple of 2, 3 and 5.
  constexpr Word most_steps = 30;
  const Word least = degree - std::min((degree + 1) / 5, most_steps);
  if (least == degree) return degree;
  Word best = degree;
  double best_sum = sum_of_primes(best, value_bits);
  for (Word b = degree - 1; b >= least; --b) {
    if (const double sum = sum_of_primes(b, value_bits); sum < best_sum) {
      best = b;
      best_sum = sum;
    }
  }
  return best;
}

}  // namespace mpeval::bggku
