#include <NTL/mat_GF2E.h>
#include <NTL/mat_ZZ_p.h>
#include <NTL/mat_lzz_p.h>
#include <NTL/mat_lzz_pE.h>

#include <algorithm>

#include "bench/peers/recipes.hpp"
#include "reference/ntl_rings.hpp"

namespace mpeval::bench {
namespace {

/// An extension of a prime below NTL_SP_BOUND, for which zz_pE is much faster than the reference's ZZ_pE.
class SmallExtension {
 public:
  explicit SmallExtension(const RingSpec& ring)
      : degree_(ring.degree()), base_(ring), push_(digits(ring.modulus.data()) + NTL::zz_pX(NTL::INIT_MONO, degree_)) {}
  NTL::zz_pE read(const Word* in) const { return NTL::conv<NTL::zz_pE>(digits(in)); }
  void write(Word* out, const NTL::zz_pE& x) const {
    for (long i = 0; i < degree_; ++i) out[i] = NTL::rep(NTL::coeff(NTL::rep(x), i));
  }

 private:
  NTL::zz_pX digits(const Word* in) const {
    NTL::zz_pX polynomial;
    for (long i = 0; i < degree_; ++i) NTL::SetCoeff(polynomial, i, static_cast<long>(in[i]));
    return polynomial;
  }

  long degree_;
  reference::SmallIntegers base_;
  NTL::zz_pEPush push_;
};

enum class Method { loop, matrix };

/// f(x, y) = (powers of x) · C · (powers of y). NTL's inner products reduce once per sum, which beats Horner's rule.
template <class NtlRing>
class PowerTables final : public Prepared {
 public:
  PowerTables(const Polynomials& polynomials, Method method)
      : spec_(polynomials.ring), size_(polynomials), method_(method) {
    const NtlRing ring(spec_);
    std::vector<Word> words(spec_.width());
    coefficients_.SetDims(size_.rows, size_.columns);
    for (long term = 0; term < size_.rows * size_.columns; ++term) {
      polynomials.members[0].coefficients->load(words.data(), term);
      coefficients_[term / size_.columns][term % size_.columns] = ring.read(words.data());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const NtlRing ring(spec_);
    std::vector<Word> words(spec_.width());
    const auto tabulate = [&](NTL::Vec<Element>& powers, size_t point, size_t variable) {
      points.load_column(words.data(), variable, point, 1);
      const Element base = ring.read(words.data());
      NTL::set(powers[0]);
      for (long i = 1; i < powers.length(); ++i) NTL::mul(powers[i], powers[i - 1], base);
    };
    const auto store_product = [&](const NTL::Vec<Element>& a, const NTL::Vec<Element>& b, size_t point) {
      Element value;
      NTL::InnerProduct(value, a, b);
      ring.write(words.data(), value);
      values.store_column(words.data(), 0, point, 1);
    };

    NTL::Vec<Element> y_powers(NTL::INIT_SIZE, size_.columns);
    NTL::Vec<Element> row_values;
    NTL::Mat<Element> x_powers;
    NTL::Mat<Element> product;
    const size_t batch = method_ == Method::loop ? 1 : matrix_batch;
    for (size_t first = 0; first < points.rows; first += batch) {
      const long count = std::min(batch, points.rows - first);
      x_powers.SetDims(count, size_.rows);
      for (long i = 0; i < count; ++i) tabulate(x_powers[i], first + i, 0);
      if (method_ == Method::loop) {
        tabulate(y_powers, first, 1);
        NTL::mul(row_values, coefficients_, y_powers);
        store_product(x_powers[0], row_values, first);
        continue;
      }
      NTL::mul(product, x_powers, coefficients_);
      for (long i = 0; i < count; ++i) {
        tabulate(y_powers, first + i, 1);
        store_product(product[i], y_powers, first + i);
      }
    }
    return {};
  }

 private:
  using Element = decltype(std::declval<NtlRing>().read(nullptr));

  RingSpec spec_;
  Rectangle size_;
  Method method_;
  NTL::Mat<Element> coefficients_;
};

bool has_small_digits(const RingSpec& ring) { return ring.digit_bits() < NTL_SP_NBITS; }

template <Method method>
Estimate estimate(const Shape& shape, const Settings& /*settings*/) {
  const RingSpec& ring = shape.ring;
  if (!is_dense_bivariate(shape) || !ring.is_field || (ring.is_extension() && !has_small_digits(ring))) {
    return refuse("it takes one dense bivariate polynomial, over a prime field or an extension of a small prime");
  }
  // Only over prime fields is NTL's matrix product more than a loop over rows, which no batch size speeds up.
  if (ring.is_extension()) return batched_estimate(shape, method == Method::loop ? 1 : 8, 3e-8 * ring.width());
  const double seconds_per_term = has_small_digits(ring) ? 4e-10 : 8e-9 * ring.width();
  return batched_estimate(shape, method == Method::loop ? 1 : matrix_batch, seconds_per_term);
}

template <Method method>
std::unique_ptr<Prepared> prepare(const Polynomials& polynomials) {
  const RingSpec& ring = polynomials.ring;
  if (ring.is_extension() && ring.is_binary()) {
    return std::make_unique<PowerTables<reference::BinaryExtension>>(polynomials, method);
  }
  if (ring.is_extension()) return std::make_unique<PowerTables<SmallExtension>>(polynomials, method);
  if (has_small_digits(ring)) return std::make_unique<PowerTables<reference::SmallIntegers>>(polynomials, method);
  return std::make_unique<PowerTables<reference::Integers>>(polynomials, method);
}

}  // namespace

Algorithm ntl_loop() { return recipe<estimate<Method::loop>, prepare<Method::loop>>("ntl-loop"); }
Algorithm ntl_matrix() { return recipe<estimate<Method::matrix>, prepare<Method::matrix>>("ntl-matrix"); }

}  // namespace mpeval::bench
