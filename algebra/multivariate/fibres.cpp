#include "algebra/multivariate/fibres.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mpeval {
namespace {

Support box_fibres(const Terms& terms, size_t variable, size_t length, LargeVector<Word>& words) {
  std::vector<std::uint64_t> degrees = terms.support->degrees();
  const size_t extent = degrees[variable] + 1;
  const size_t stride = box_strides(degrees)[variable];
  degrees[variable] /= length;
  const size_t fibre = length * terms.coefficients->width();
  size_t next = words.size();
  words.resize(next + box_size(degrees) * fibre);
  for (size_t slab = 0; slab < terms.support->size(); slab += extent * stride) {
    for (size_t low = 0; low < extent; low += length) {
      for (size_t i = 0; i < stride; ++i, next += fibre) {
        terms.coefficients->load(&words[next], slab + low * stride + i, std::min(length, extent - low), stride);
      }
    }
  }
  return Support::box(std::move(degrees));
}

Support listed_fibres(const Terms& terms, size_t variable, size_t length, LargeVector<Word>& words) {
  MonomialIndex index;
  std::vector<size_t> places(terms.support->size());
  std::vector<Power> outer;
  terms.support->for_each([&](size_t position, Monomial monomial) {
    size_t low = 0;
    outer.clear();
    for (Power power : monomial) {
      if (power.variable == variable) {
        low = power.exponent % length;
        power.exponent /= length;
      }
      if (power.exponent != 0) outer.push_back(power);
    }
    places[position] = index.insert(outer) * length + low;
  });

  const MonomialList& found = index.monomials();
  std::vector<size_t> order(found.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](size_t a, size_t b) { return precedes(found[a], found[b]); });
  MonomialList sorted;
  std::vector<size_t> ranks(found.size());
  for (const size_t i : order) {
    ranks[i] = sorted.size();
    sorted.push_back(found[i]);
  }

  const size_t width = terms.coefficients->width();
  const size_t start = words.size();
  words.resize(start + found.size() * length * width);
  for (size_t i = 0; i < places.size(); ++i) {
    terms.coefficients->load(&words[start + (ranks[places[i] / length] * length + places[i] % length) * width], i);
  }
  return Support::sparse(terms.support->variables(), std::move(sorted));
}

}  // namespace

Fibres::Fibres(const std::vector<Terms>& polynomials, size_t variable, size_t fibre_length) : length(fibre_length) {
  for (const Terms& terms : polynomials) {
    const bool is_box = terms.support->kind() == Support::Kind::box && variable < terms.support->variables();
    supports.push_back(
        std::make_shared<Support>((is_box ? box_fibres : listed_fibres)(terms, variable, length, words)));
  }
}

Outline fibre_outline(Outline outline, size_t variable, size_t length) {
  const double density = outline.terms / outline.dense_terms();
  outline.degrees[variable] /= length;
  outline.terms = std::min(outline.terms, std::min(1.0, density * length) * outline.dense_terms());
  return outline;
}

}  // namespace mpeval
