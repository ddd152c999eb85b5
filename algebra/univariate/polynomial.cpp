#include "algebra/univariate/polynomial.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/vandermonde.hpp"

namespace mpeval {
namespace {

using Element = PolynomialRing::Element;

/// With a factor of at most so many coefficients, no transform pays.
constexpr size_t short_factor = 4;
/// So many roots are multiplied in one by one.
constexpr size_t few_roots = 32;

ElementList resized(ElementList words, size_t size) {
  words.resize(size);
  return words;
}

ElementList apply_map(const AxisMap& map, const ElementList& in, size_t width) {
  if (!map.start) return in;
  ElementList out(map.outputs * width);
  map.start()(out.data(), in.data(), 1);
  return out;
}

}  // namespace

UnivariatePolynomial::UnivariatePolynomial(size_t width, ElementList coefficients)
    : width_(width), words_(std::move(coefficients)) {
  MPEVAL_ASSERT(words_.size() % width == 0);
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
  words_.resize(round_up(words_.size(), width));
}

Element UnivariatePolynomial::slice(size_t first, size_t count) const {
  first = std::min(first, size());
  const Word* start = words_.data() + first * width_;
  return Element(width_, {start, start + std::min(count, size() - first) * width_});
}

Element UnivariatePolynomial::reversed(size_t count) const {
  ElementList words(count * width_);
  for (size_t i = 0; i < std::min(count, size()); ++i)
    std::copy_n((*this)[i], width_, &words[(count - 1 - i) * width_]);
  return Element(width_, std::move(words));
}

Element PolynomialRing::from_roots(const ElementList& roots) {
  const size_t count = roots.size() / ring_->width();
  if (count <= few_roots) return polynomial(vanishing_polynomial(*ring_, roots)).reversed(count + 1);
  const Word* middle = &roots[count / 2 * ring_->width()];
  return multiply(from_roots({roots.data(), middle}), from_roots({middle, roots.data() + roots.size()}));
}

Element PolynomialRing::add(const Element& f, const Element& g) const {
  ElementList sum = resized(f.words(), std::max(f.words().size(), g.words().size()));
  ring_->add(sum.data(), sum.data(), g.words().data(), g.size());
  return polynomial(std::move(sum));
}

Element PolynomialRing::subtract(const Element& f, const Element& g) const {
  ElementList rest = resized(f.words(), std::max(f.words().size(), g.words().size()));
  ring_->subtract(rest.data(), rest.data(), g.words().data(), g.size());
  return polynomial(std::move(rest));
}

Element PolynomialRing::multiply(const Element& f, const Element& g) {
  if (f.size() == 0 || g.size() == 0) return polynomial({});
  ElementList product((f.size() + g.size() - 1) * ring_->width());
  add_product(product.data(), f[0], f.size(), g[0], g.size());
  return polynomial(std::move(product));
}

void PolynomialRing::add_product(Word* out, const Word* a, size_t a_size, const Word* b, size_t b_size) {
  if (a_size < b_size) return add_product(out, b, b_size, a, a_size);
  const size_t width = ring_->width();
  if (b_size > short_factor) {
    const size_t length = std::max(std::bit_ceil(a_size + b_size - 1), Transform::least_length(1));
    // The backend would serve the longest product so far, and the shorter factor has at most half the length.
    const size_t longest = std::max(length, longest_);
    const TransformCost cost = ring_->transform_cost(longest, longest / 2.0);
    // Halving the longer factor brings a product within the ring's limit, and a lopsided one to shorter transforms.
    if (!cost.possible || (a_size > 4 * b_size && length > Transform::least_length(1))) {
      const size_t half = a_size / 2;
      add_product(out, a, half, b, b_size);
      return add_product(out + half * width, a + half * width, a_size - half, b, b_size);
    }
    // Two transforms forward and one back.
    if (length * cost.seconds(length, 3, 2, 1) + 3 * cost.pass_seconds < b_size * ring_->multiply_seconds(a_size)) {
      return add_transformed_product(out, a, a_size, b, b_size, length);
    }
  }
  for (size_t i = 0; i < b_size; ++i, out += width)
    ring_->multiply_add(out, a, single(b + i * width), each(out), a_size);
}

void PolynomialRing::add_transformed_product(Word* out, const Word* a, size_t a_size, const Word* b, size_t b_size,
                                             size_t length) {
  MPEVAL_ASSERT(b_size <= length / 2);
  if (length > longest_) {
    // If a cancellation ends this step, the next product starts it again.
    longest_ = 0;
    backend_ = ring_->transforms(length, length / 2.0);
    transform_ = std::make_unique<Transform>(*backend_, 1);
    longest_ = length;
  }
  const size_t size = a_size + b_size - 1;
  const Spectra factor(*transform_, length);
  ElementList rows(transform_->words(length));
  std::copy_n(b, transform_->words(b_size), rows.data());
  transform_->forward(factor[0], rows.data(), length, TransformInput::half);
  std::copy_n(a, transform_->words(a_size), rows.data());
  const TransformInput input = a_size <= length / 2 ? TransformInput::half : TransformInput::full;
  transform_->convolve(rows.data(), rows.data(), input, {.b = factor[0]}, {length, 0, size});
  ring_->add(out, out, rows.data(), size);
}

std::optional<Element> PolynomialRing::inverse_of(const Word* element) const {
  ElementList inverse(ring_->width());
  if (!ring_->invert(inverse.data(), element)) return std::nullopt;
  return polynomial(std::move(inverse));
}

/// Newton's iteration: if f g = 1 + x^k e, then g - x^k g e is right to twice as many terms.
void PolynomialRing::extend_inverse(Element& inverse, const Element& f, size_t known, size_t terms) {
  if (known >= terms) return;
  const size_t half = std::max(known, terms - terms / 2);
  extend_inverse(inverse, f, known, half);
  const Element error = multiply(f.slice(0, terms), inverse).slice(half, terms - half);
  const Element correction = multiply(inverse, error).slice(0, terms - half);
  ElementList words = resized(inverse.words(), terms * ring_->width());
  ring_->negate(&words[half * ring_->width()], correction.words().data(), correction.size());
  inverse = polynomial(std::move(words));
}

std::optional<Element> PolynomialRing::invert_series(const Element& f, size_t terms) {
  std::optional<Element> inverse = f.size() == 0 ? std::nullopt : inverse_of(f[0]);
  if (!inverse) return std::nullopt;
  extend_inverse(*inverse, f, 1, terms);
  return inverse->slice(0, terms);
}

std::optional<PolynomialRing::Divisor> PolynomialRing::divisor(Element g) const {
  std::optional<Element> inverse = g.size() == 0 ? std::nullopt : inverse_of(g[g.size() - 1]);
  if (!inverse) return std::nullopt;
  return Divisor(std::move(g), std::move(*inverse));
}

/// Reversed, the quotient is the start of the series f / g.
PolynomialRing::Division PolynomialRing::divide(const Element& f, Divisor& g) {
  const size_t degree = g.polynomial_.size() - 1;
  if (f.size() <= degree) return {polynomial({}), f};
  const size_t terms = f.size() - degree;
  if (terms > g.known_terms_) {
    // On a copy, so that a cancellation leaves the divisor whole.
    Element inverse = g.inverse_;
    extend_inverse(inverse, g.reversal_, g.known_terms_, terms);
    g.inverse_ = std::move(inverse);
    g.known_terms_ = terms;
  }
  Element quotient = multiply(f.slice(degree, terms).reversed(terms), g.inverse_.slice(0, terms)).reversed(terms);
  const Element multiple = multiply(quotient.slice(0, degree), g.polynomial_.slice(0, degree));
  return {std::move(quotient), subtract(f.slice(0, degree), multiple.slice(0, degree))};
}

ElementList PolynomialRing::evaluate(const Element& f, const ElementList& points) const {
  if (f.size() == 0 || points.empty()) return ElementList(points.size());
  return apply_map(plan_evaluation(ring_, points, f.size(), {}).make(), f.words(), ring_->width());
}

std::optional<Element> PolynomialRing::interpolate(const ElementList& nodes, const ElementList& values) const {
  MPEVAL_ASSERT(nodes.size() == values.size());
  if (nodes.empty()) return polynomial({});
  if (find_clash(ring_, nodes)) return std::nullopt;
  return polynomial(apply_map(plan_interpolation(ring_, nodes, {}).make(), values, ring_->width()));
}

}  // namespace mpeval
