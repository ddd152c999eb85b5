#pragma once

#include <optional>

#include "algebra/rings/transform.hpp"
#include "algebra/univariate/axis_map.hpp"

// Plain arithmetic on one polynomial at a time, over any ring. It is softly linear wherever the ring has transforms.
// An algorithm that does the same to many small polynomials gains by going down to lanes: see Quotient and
// SubproductTree.
namespace mpeval {

/// Dense coefficients, the constant one first. The last is never zero, so the zero polynomial has none.
class UnivariatePolynomial {
 public:
  /// Of elements of `width` words. Leading zeros are dropped.
  explicit UnivariatePolynomial(size_t width, ElementList coefficients = {});

  /// The number of coefficients: one more than the degree.
  size_t size() const { return words_.size() / width_; }
  const ElementList& words() const { return words_; }
  const Word* operator[](size_t exponent) const {
    MPEVAL_ASSERT(exponent < size());
    return &words_[exponent * width_];
  }
  /// floor(f / x^first) modulo x^count.
  UnivariatePolynomial slice(size_t first, size_t count) const;
  /// The first `count` coefficients, in the opposite order.
  UnivariatePolynomial reversed(size_t count) const;

  bool operator==(const UnivariatePolynomial&) const = default;

 private:
  size_t width_;
  ElementList words_;
};

/// R[x]. It keeps the transform of its longest product so far, so each thread has its own.
class PolynomialRing {
 public:
  using Element = UnivariatePolynomial;

  /// A polynomial to divide by, which keeps what divisions have found of the inverse of its reversal.
  class Divisor {
    friend class PolynomialRing;
    Divisor(Element polynomial, Element inverse)
        : polynomial_(std::move(polynomial)),
          reversal_(polynomial_.reversed(polynomial_.size())),
          inverse_(std::move(inverse)) {}

    Element polynomial_;
    Element reversal_;
    Element inverse_;
    size_t known_terms_ = 1;
  };
  struct Division {
    Element quotient;
    Element remainder;
  };

  explicit PolynomialRing(SharedArithmetic ring) : ring_(std::move(ring)) {}

  Element polynomial(ElementList coefficients) const { return Element(ring_->width(), std::move(coefficients)); }
  /// The product of the x - root.
  Element from_roots(const ElementList& roots);

  Element add(const Element& f, const Element& g) const;
  Element subtract(const Element& f, const Element& g) const;
  Element multiply(const Element& f, const Element& g);
  /// 1 / f modulo x^terms. Nothing if the constant coefficient is no unit.
  std::optional<Element> invert_series(const Element& f, size_t terms);
  /// Nothing if g is zero or its leading coefficient is no unit.
  std::optional<Divisor> divisor(Element g) const;
  /// f = quotient g + remainder, where the remainder is shorter than g.
  Division divide(const Element& f, Divisor& g);

  /// The value at each point.
  ElementList evaluate(const Element& f, const ElementList& points) const;
  /// The polynomial of at most as many coefficients that takes these values. Nothing unless the nodes differ by units.
  std::optional<Element> interpolate(const ElementList& nodes, const ElementList& values) const;

 private:
  /// Adds a b to `out`, for factors of so many coefficients, at least one each.
  void add_product(Word* out, const Word* a, size_t a_size, const Word* b, size_t b_size);
  void add_transformed_product(Word* out, const Word* a, size_t a_size, const Word* b, size_t b_size, size_t length);
  /// The constant that inverts an element, if there is one.
  std::optional<Element> inverse_of(const Word* element) const;
  /// Takes an inverse of f modulo x^known to one modulo x^terms.
  void extend_inverse(Element& inverse, const Element& f, size_t known, size_t terms);

  SharedArithmetic ring_;
  size_t longest_ = 0;
  std::unique_ptr<const TransformBackend> backend_;
  std::unique_ptr<Transform> transform_;
};

}  // namespace mpeval
