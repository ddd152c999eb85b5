#pragma once

#include "algebra/multivariate/compose.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/amortized/polynomial_matrix.hpp"
#include "property_tests/algebra/polynomial_tests.hpp"

// GF(251) with a matrix product and a transform of its own, and without channels. It is the example of
// docs/adding-a-ring.md, and shows that no caller counts on what the library's own rings keep in a spectrum.
namespace mpeval::testing::own {

inline constexpr Word p = 251;

class SummingMatrix final : public Matrix {
 public:
  SummingMatrix(Pattern layout, const Word* cells)
      : Matrix(std::move(layout)), cells_(cells, cells + pattern().cells) {}
  std::string method() const override { return "own sums"; }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& /*scratch*/) const override {
    const auto kernel = [](const Product<Word, Word>& part) {
      for (size_t i = 0; i < part.rows * part.n; ++i) {
        const size_t row = i / part.n;
        Word sum = 0;
        for (size_t j = 0; j < part.depth; ++j)
          sum += part.a[row * part.depth + j] * part.b[part.b_rows[j] * part.b_stride + i % part.n];
        part.out[row * part.out_stride + i % part.n] = sum % p;
      }
    };
    for (const Panel& panel : pattern().panels) panel.multiply(kernel, cells_.data(), 1, b, out, n, n);
  }

  ElementList cells_;
};

/// Factors, products and internal rows are all plain coefficients, and a product is a schoolbook one.
class Schoolbook final : public TransformBackend {
 public:
  Schoolbook(const Arithmetic& ring, size_t length, size_t& products)
      : TransformBackend(ring, length, 1, sizeof(Word)), products_(products) {}

  std::unique_ptr<SpectralMatrix> matrix(const Pattern& pattern, size_t length, const Word* constants) const override {
    return std::make_unique<Cells>(pattern, length, constants);
  }

 private:
  static Word* words(Spectrum x) { return planes<Word>(x)[0]; }

  /// Adds a b modulo x^length - 1 to `sum`, without reducing. The coefficients of each factor lie a step apart.
  static void add_cyclic(Word* sum, const Word* a, size_t a_step, const Word* b, size_t b_step, size_t length) {
    for (size_t i = 0; i < length; ++i) {
      for (size_t j = 0; j < length && a[i * a_step] != 0; ++j)
        sum[(i + j) & (length - 1)] += a[i * a_step] * b[j * b_step];
    }
    operation_count += length * length;
  }

  class Cells final : public SpectralMatrix {
   public:
    Cells(Pattern pattern, size_t length, const Word* constants)
        : pattern_(std::move(pattern)), length_(length), cells_(pattern_.cells * length) {
      for (size_t i = 0; constants != nullptr && i < pattern_.cells; ++i) cells_[i * length] = constants[i];
    }

    void set(size_t first, size_t count, Spectrum factor) override {
      for (size_t i = 0; i < count; ++i)
        copy_rows(&cells_[(first + i) * length_], 1, words(factor) + i, wide_lanes, length_, 1);
    }

    void multiply(const Spectra& out, const Spectra& b, size_t n) const override {
      const size_t lanes = b.lanes();
      const auto entry = [&](const Spectra& matrix, size_t i) { return words(matrix[i / lanes]) + i % lanes; };
      for (size_t i = 0; i < pattern_.rows * n; i += lanes) std::fill_n(entry(out, i), length_ * lanes, 0);
      for (const Panel& panel : pattern_.panels) {
        for (size_t i = 0; i < panel.rows * n; ++i) {
          ElementList sum(length_);
          for (size_t j = 0; j < panel.columns.size(); ++j) {
            const Word* cell = &cells_[(panel.first_cell + i / n * panel.columns.size() + j) * length_];
            add_cyclic(sum.data(), cell, 1, entry(b, panel.columns[j] * n + i % n), lanes, length_);
          }
          for (size_t k = 0; k < length_; ++k) entry(out, panel.first_row * n + i)[k * lanes] = sum[k] % p;
        }
      }
    }

   private:
    Pattern pattern_;
    size_t length_;
    ElementList cells_;
  };

  void forward(Spectrum out, const mpeval::Source& in, TransformInput input, const TransformShape& shape,
               Scratch& /*scratch*/) const override {
    const auto* internal = std::get_if<InternalRows>(&in);
    const Word* rows = internal != nullptr ? words(internal->place) : std::get<const Word*>(in);
    const size_t size = shape.length * shape.lanes;
    const size_t given = input == TransformInput::full ? size : size / 2;
    std::fill_n(words(out), shape.count * size, 0);
    copy_rows(words(out), size, rows, given, shape.count, given);
    for (size_t i = 0; input == TransformInput::monic && i < shape.count; ++i)
      std::fill_n(words(out) + i * size + given, shape.lanes, 1);
  }

  void inverse(const Target& out, const SpectralSum& sum, Window window, const TransformShape& shape,
               Scratch& /*scratch*/) const override {
    ++products_;
    const auto* internal = std::get_if<InternalRows>(&out);
    Word* rows = internal != nullptr ? words(internal->place) : std::get<Word*>(out);
    const auto [length, lanes, count] = shape;
    for (size_t i = 0; i < count * lanes; ++i) {
      const size_t at = i / lanes * length * lanes + i % lanes;
      ElementList total(length);
      if (const Spectrum product = sum.b ? sum.e : sum.a)
        copy_rows(total.data(), 1, words(product) + at, lanes, length, 1);
      if (sum.b) add_cyclic(total.data(), words(sum.a) + at, lanes, words(sum.b) + at, lanes, length);
      const size_t part = sum.wraps ? length / 2 : length;
      for (size_t k = 0; sum.c && k < length; k += part)
        add_cyclic(&total[k], words(sum.c) + at, lanes, words(sum.d) + at, lanes, part);
      if (window.monic) total[0] += p - 1;
      for (size_t k = 0; k < window.kept; ++k)
        rows[(i / lanes * window.kept + k) * lanes + i % lanes] = total[window.first + k] % p;
    }
  }

  void convolve(const Target& out, const mpeval::Source& in, TransformInput input, const SpectralSum& sum,
                Window window, const TransformShape& shape, Scratch& scratch) const override {
    const Spectra factor(Transform(*this, shape.lanes), shape.count * shape.length);
    forward(factor[0], in, input, shape, scratch);
    inverse(out, {factor[0], sum.b, sum.c, sum.d, sum.e, sum.wraps}, window, shape, scratch);
  }

  size_t& products_;
};

class Field final : public Arithmetic {
 public:
  Field() : Arithmetic(1, p, true, supported_isa()) {}
  /// How often its transforms have multiplied.
  size_t products() const { return products_; }

  bool invert(Word* out, const Word* a) const override {
    power(out, a, p - 2);
    return *out != 0;
  }
  void element_at(Word* out, std::uint64_t index) const override { *out = index; }
  std::uint64_t index_of(const Word* a) const override { return *a; }

  // The prices make its own products win.
  double multiply_seconds(double n) const override { return 1e-6 * n; }
  MatrixCost matrix_cost(double /*depth*/) const override { return {.cell_seconds = 1e-10, .batch = 8}; }
  TransformCost transform_cost(size_t /*length*/, double /*summands*/) const override {
    return {.possible = true, .butterfly_seconds = 1e-9, .position_bytes = sizeof(Word)};
  }
  std::unique_ptr<const Matrix> matrix(Pattern pattern, const Word* cells) const override {
    return std::make_unique<SummingMatrix>(std::move(pattern), cells);
  }
  std::unique_ptr<const TransformBackend> transforms(size_t length, double /*summands*/) const override {
    return std::make_unique<Schoolbook>(*this, length, products_);
  }

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    for (size_t i = 0; i < n; ++i) out[i] = (a[i] + b[i]) % p;
  }
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    for (size_t i = 0; i < n; ++i) out[i] = (a[i] + p - b[i]) % p;
  }
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override {
    for (size_t i = 0; i < n; ++i) out[i] = (a[i] * b.data[i * b.step] + c.data[i * c.step]) % p;
  }

  mutable size_t products_ = 0;
};

struct OwnRing : ::testing::Test {
  const Ring named = Ring::parse("251");
  const SharedArithmetic usual = make_arithmetic(Internals::core(named), supported_isa());
  const std::shared_ptr<const Field> field = std::make_shared<Field>();
  Source source{Internals::core(named), Source::Style::uniform, 1};
};

TEST_F(OwnRing, ServesPolynomials) {
  EXPECT_EQ(broken_polynomial_law(field, source.words(90), source.words(40)), "");
  EXPECT_GT(field->products(), 0U);
}

TEST_F(OwnRing, RefusesInversesThatItsDefaultCannotGive) {
  const ElementList a{1, 1};
  ElementList inverse(2);
  EXPECT_THROW(DigitExtension(field, {0, 0}, false).invert(inverse.data(), a.data()), LimitError);
  // 251 is 3 modulo 4, so -1 is no square.
  const DigitExtension gaussian(field, {1, 0}, true);
  ASSERT_TRUE(gaussian.invert(inverse.data(), a.data()));
  EXPECT_EQ(inverse, (ElementList{126, 125}));
}

TEST_F(OwnRing, MayReplaceOnlyAProduct) {
  struct WithOwnProduct final : WordIntegers {
    using WordIntegers::WordIntegers;
    std::unique_ptr<const Matrix> matrix(Pattern pattern, const Word* cells) const override {
      return std::make_unique<own::SummingMatrix>(std::move(pattern), cells);
    }
    MatrixCost matrix_cost(double /*depth*/) const override { return {.batch = 1}; }
  };
  const auto ring = std::make_shared<WithOwnProduct>(Internals::core(named), supported_isa());
  const ElementList nodes = source.words(9);
  const UnivariatePolynomial f(1, source.words(12));
  const AxisMap map = plan_evaluation(ring, nodes, f.size(), {.fibres = 1e6, .method = AxisMethod::matrix}).make();
  ElementList values(nodes.size());
  map.start()(values.data(), f[0], 1);
  EXPECT_EQ(map.method, "own sums");
  EXPECT_EQ(values, by_horner(*usual, f, nodes));
}

TEST_F(OwnRing, ServesEachMethodOfEvaluation) {
  // The powers of 2 are the 50th roots of unity.
  const Word two = 2;
  const ElementList nodes = geometric_sequence(*field, field->one(), &two, 50);
  const UnivariatePolynomial f(1, source.words(70));
  for (const auto& [method, name] : {std::pair{AxisMethod::matrix, "own sums"},
                                     {AxisMethod::tree, "subproduct tree"},
                                     {AxisMethod::fourier, "Bluestein"}}) {
    const size_t before = field->products();
    const AxisMap map = plan_evaluation(field, nodes, f.size(), {.method = method}).make();
    ElementList values(nodes.size());
    map.start()(values.data(), f[0], 1);
    EXPECT_EQ(map.method, name);
    EXPECT_EQ(values, by_horner(*usual, f, nodes)) << name;
    EXPECT_EQ(field->products() > before, method != AxisMethod::matrix);
  }
}

TEST_F(OwnRing, ServesMatricesOfPolynomials) {
  const PolynomialMatrix a{5, 4, 3, source.words(60)};
  const PolynomialMatrix b{4, 7, 5, source.words(140)};
  EXPECT_EQ(multiply(field, a, b).words, multiply(usual, a, b).words);

  const Polynomial outer = Polynomial::random(named, {{30}}, 1);
  const Polynomial inner = Polynomial::random(named, {{200}}, 2);
  const ElementList tail = source.words(20);
  const auto composed = [&](const SharedArithmetic& ring) {
    Details details;
    const auto results =
        compose_modulo(ring, Internals::core(outer).members, Internals::core(inner).members, tail, too_many, details);
    EXPECT_EQ(details.contains("channels"), ring == usual);
    ElementList words(tail.size());
    results[0].coefficients->load(words.data(), 0, words.size());
    return words;
  };
  EXPECT_EQ(composed(field), composed(usual));
}

TEST_F(OwnRing, HasExtensions) {
  const SharedArithmetic extension = extend_field(field, p + 1);
  EXPECT_FALSE(extension->transform_cost(64, 32).possible);
  EXPECT_EQ(broken_polynomial_law(extension, source.words(24), source.words(14)), "");
}

}  // namespace mpeval::testing::own
