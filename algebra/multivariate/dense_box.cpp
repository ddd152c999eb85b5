#include "algebra/multivariate/dense_box.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algebra/univariate/subproduct_tree.hpp"

namespace mpeval {

/// A change of x keeps the exponents of all but x and y, and the sum of those two. So it maps each *diagonal*, the
/// terms on which these agree, to the same diagonal of the new box.
class DenseBox::Diagonals {
 public:
  struct Diagonal {
    /// The exponents of x in the old box are low to high; in the new one they start at 0.
    size_t low;
    size_t high;
    /// Where exponent 0 of x is or would be, in each box.
    size_t source;
    size_t target;
  };

  Diagonals(const DenseBox& box, size_t x, size_t y, bool replaces)
      : box_(box),
        x_(x),
        y_(y),
        degrees_(degrees_after(box.degrees_, box.total_degree_, x, y, replaces)),
        old_strides_(box_strides(box.degrees_)),
        new_strides_(box_strides(degrees_)),
        words_(box_size(degrees_) * box.ring_->width()) {}

  template <class Visit>
  void for_each(Visit visit) const {
    std::vector<std::uint64_t> others = box_.degrees_;
    const size_t degree = std::exchange(others[x_], 0);
    const size_t y_degree = y_ == constant ? 0 : std::exchange(others[y_], 0);
    Support::box(others).for_each([&](size_t /*position*/, Monomial monomial) {
      const size_t used = total_degree(monomial);
      if (used > box_.total_degree_) return;
      const size_t room = box_.total_degree_ - used;
      const size_t source = box_position(monomial, old_strides_);
      const size_t target = box_position(monomial, new_strides_);
      if (y_ == constant) return visit(Diagonal{0, std::min(degree, room), source, target});
      for (size_t sum = 0; sum <= std::min(degree + y_degree, room); ++sum) {
        visit(Diagonal{sum - std::min(sum, y_degree), std::min(sum, degree), source + sum * old_strides_[y_],
                       target + sum * new_strides_[y_]});
      }
    });
  }

  const Word* source(const Diagonal& diagonal, size_t exponent) const {
    return &box_.words_[(diagonal.source + exponent * step(old_strides_)) * box_.ring_->width()];
  }
  Word* target(const Diagonal& diagonal, size_t exponent) {
    return &words_[(diagonal.target + exponent * step(new_strides_)) * box_.ring_->width()];
  }

  void move_to(DenseBox& box) {
    box.degrees_ = std::move(degrees_);
    box.words_ = std::move(words_);
  }

 private:
  /// Modulo 2^64, since it may go backwards.
  size_t step(const std::vector<size_t>& strides) const { return strides[x_] - (y_ == constant ? 0 : strides[y_]); }

  const DenseBox& box_;
  size_t x_;
  size_t y_;
  std::vector<std::uint64_t> degrees_;
  std::vector<size_t> old_strides_;
  std::vector<size_t> new_strides_;
  std::vector<Word> words_;
};

DenseBox::DenseBox(SharedArithmetic ring, const Terms& f, std::vector<std::uint64_t> degrees)
    : ring_(std::move(ring)),
      degrees_(std::move(degrees)),
      total_degree_(f.support->total_degree()),
      words_(box_size(degrees_) * ring_->width()) {
  const std::vector<size_t> strides = box_strides(degrees_);
  f.support->for_each([&](size_t position, Monomial monomial) {
    f.coefficients->load(&words_[box_position(monomial, strides) * ring_->width()], position);
  });
}

std::vector<std::uint64_t> DenseBox::degrees_after(std::vector<std::uint64_t> degrees, std::uint64_t total_degree,
                                                   size_t x, size_t y, bool replaces) {
  if (y != constant) degrees[y] = std::min(total_degree, saturating_add(degrees[y], degrees[x]));
  if (replaces) degrees[x] = 0;
  return degrees;
}

double DenseBox::shear_bytes(const Arithmetic& ring, std::uint64_t degree) {
  const double levels = std::bit_width(degree);
  const double position_bytes = ring.transform_cost(2, std::exp2(levels)).position_bytes;
  // The tree has two positions per level, and four to work in. Its root, the rows and half of them are elements.
  return std::exp2(levels) * wide_lanes * ((2 * levels + 4) * position_bytes + 3 * sizeof(Word) * ring.width());
}

void DenseBox::replace(size_t x, size_t y, const Word* factor) {
  const size_t width = ring_->width();
  std::vector<Word> powers((degrees_[x] + 1) * width);
  ring_->fill(powers.data(), ring_->one(), 1);
  for (size_t i = 0; i < degrees_[x]; ++i) ring_->multiply(&powers[(i + 1) * width], &powers[i * width], factor, 1);

  Diagonals diagonals(*this, x, y, true);
  diagonals.for_each([&](const Diagonals::Diagonal& diagonal) {
    Word* sum = diagonals.target(diagonal, 0);
    for (size_t i = diagonal.low; i <= diagonal.high; ++i) {
      ring_->multiply_add(sum, diagonals.source(diagonal, i), each(&powers[i * width]), each(sum), 1);
    }
  });
  diagonals.move_to(*this);
}

/// The powers of x + factor are the Newton basis of points that all equal -factor. Each lane shifts one diagonal.
void DenseBox::shear(size_t x, size_t y, const Word* factor) {
  const size_t width = ring_->width();
  const size_t size = std::bit_ceil(degrees_[x] + 1);
  const auto backend = ring_->transforms(size, size);
  Transform transform(*backend, wide_lanes);
  SubproductTree tree(transform, size);
  std::vector<Word> rows(transform.words(size));
  ring_->fill(rows.data(), factor, size * wide_lanes);
  ring_->negate(rows.data(), rows.data(), size * wide_lanes);
  tree.build(rows.data());

  std::vector<size_t> bit_reversed(size);
  for (size_t i = 1; i < size; ++i) bit_reversed[i] = bit_reversed[i / 2] / 2 + i % 2 * size / 2;
  const auto cell = [&](size_t row, size_t lane) { return &rows[(row * wide_lanes + lane) * width]; };

  Diagonals diagonals(*this, x, y, false);
  std::vector<Diagonals::Diagonal> batch;
  const auto shift_batch = [&] {
    std::ranges::fill(rows, 0);
    for (size_t lane = 0; lane < batch.size(); ++lane) {
      for (size_t i = batch[lane].low; i <= batch[lane].high; ++i) {
        std::copy_n(diagonals.source(batch[lane], i), width, cell(bit_reversed[i], lane));
      }
    }
    tree.from_newton_basis(rows.data());
    for (size_t lane = 0; lane < batch.size(); ++lane) {
      for (size_t i = 0; i <= batch[lane].high; ++i)
        std::copy_n(cell(i, lane), width, diagonals.target(batch[lane], i));
    }
    batch.clear();
  };
  diagonals.for_each([&](const Diagonals::Diagonal& diagonal) {
    batch.push_back(diagonal);
    if (batch.size() == wide_lanes) shift_batch();
  });
  if (!batch.empty()) shift_batch();
  diagonals.move_to(*this);
}

}  // namespace mpeval
