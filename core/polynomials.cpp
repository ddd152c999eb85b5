#include "core/polynomials.hpp"

#include <algorithm>
#include <utility>

#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

size_t position_among_divisors(Monomial divisor, Monomial highest) {
  size_t position = 0;
  auto own = divisor.begin();
  for (const auto& [variable, degree] : highest) {
    position *= degree + 1;
    if (own != divisor.end() && own->variable == variable) position += own++->exponent;
  }
  return position;
}

}  // namespace

Terms::Terms(std::shared_ptr<const Support> shared_support, ElementArray array)
    : support(std::move(shared_support)), coefficients(std::make_shared<const ElementArray>(std::move(array))) {}

Terms::Terms(Support own_support, ElementArray array)
    : Terms(std::make_shared<const Support>(std::move(own_support)), std::move(array)) {}

Terms Terms::collect(const RingSpec& ring, size_t variables, const MonomialList& monomials, const Word* words) {
  const size_t width = ring.width();
  std::vector<size_t> kept;
  for (size_t i = 0; i < monomials.size(); ++i) {
    if (std::any_of(words + i * width, words + (i + 1) * width, [](Word word) { return word != 0; })) kept.push_back(i);
  }

  Support box = Support::divisors(variables,
                                  highest_powers(variables, kept.size(), [&](size_t i) { return monomials[kept[i]]; }));
  // Random coefficients over GF(2) fill half a box, so the bar lies a little below that.
  if (box.size() <= kept.size() * 5 / 2) {
    ElementArray array = ElementArray::zeros(ring, box.size());
    for (const size_t i : kept)
      array.store(words + i * width, position_among_divisors(monomials[i], box.highest_powers()));
    return {std::move(box), std::move(array)};
  }

  std::ranges::stable_sort(kept, [&](size_t a, size_t b) {
    checkpoint_at_step(a);
    return precedes(monomials[a], monomials[b]);
  });
  MonomialList sorted;
  ElementArray array(ring, kept.size());
  for (const size_t i : kept) {
    array.store(words + i * width, sorted.size());
    sorted.push_back(monomials[i]);
  }
  return {Support::sparse(variables, std::move(sorted)), std::move(array)};
}

}  // namespace mpeval
