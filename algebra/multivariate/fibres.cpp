#include "algebra/multivariate/fibres.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/large_vector.hpp"

namespace mpeval {
namespace {

struct ListedFibres {
  Support support;
  /// One fibre after another.
  ElementArray coefficients;
};

ListedFibres listed_fibres(const Terms& terms, size_t variable, size_t length) {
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
  std::ranges::sort(order, [&](size_t a, size_t b) {
    checkpoint_at_step(a);
    return precedes(found[a], found[b]);
  });
  MonomialList sorted;
  std::vector<size_t> ranks(found.size());
  for (const size_t i : order) {
    ranks[i] = sorted.size();
    sorted.push_back(found[i]);
  }

  const size_t width = terms.coefficients->width();
  LargeVector<Word> words(found.size() * length * width);
  for (size_t i = 0; i < places.size(); ++i) {
    checkpoint_at_step(i);
    terms.coefficients->load(&words[(ranks[places[i] / length] * length + places[i] % length) * width], i);
  }
  ElementArray fibres(width, terms.coefficients->word_bytes(), found.size() * length);
  fibres.store(words.data(), 0, fibres.size());
  return {Support::sparse(terms.support->variables(), std::move(sorted)), std::move(fibres)};
}

}  // namespace

Fibres::Fibres(const std::vector<Terms>& polynomials, size_t variable, size_t length) : length_(length) {
  size_t count = 0;
  for (const Terms& terms : polynomials) {
    if (terms.support->kind() == Support::Kind::box && variable < terms.support->variables()) {
      std::vector<std::uint64_t> degrees = terms.support->degrees();
      boxes_.push_back({count, terms.coefficients, degrees[variable] + 1, box_strides(degrees)[variable]});
      degrees[variable] /= length;
      supports_.push_back(std::make_shared<Support>(Support::box(degrees)));
    } else {
      ListedFibres listed = listed_fibres(terms, variable, length);
      boxes_.push_back({count, std::make_shared<ElementArray>(std::move(listed.coefficients)), length, 1});
      supports_.push_back(std::make_shared<Support>(std::move(listed.support)));
    }
    count += supports_.back()->size();
  }
}

void Fibres::load(Word* out, size_t fibre) const {
  const Box& box = *(std::ranges::upper_bound(boxes_, fibre, {}, &Box::first_fibre) - 1);
  const size_t index = fibre - box.first_fibre;
  const size_t pieces = ceil_divide(box.extent, length_);
  const size_t slab = index / box.stride / pieces;
  const size_t low = index / box.stride % pieces * length_;
  const size_t count = std::min(length_, box.extent - low);
  const size_t width = box.coefficients->width();
  box.coefficients->load(out, (slab * box.extent + low) * box.stride + index % box.stride, count, box.stride);
  std::fill(out + count * width, out + length_ * width, 0);
}

void Fibres::load_constants(Word* out) const {
  for (const Box& box : boxes_) {
    box.coefficients->load(out + box.first_fibre * box.coefficients->width(), 0, box.coefficients->size());
  }
}

Outline fibre_outline(Outline outline, size_t variable, size_t length) {
  const double density = outline.terms / outline.dense_terms();
  outline.degrees[variable] /= length;
  outline.is_one_box = false;
  outline.terms = std::min(outline.terms, std::min(1.0, density * length) * outline.dense_terms());
  return outline;
}

}  // namespace mpeval
