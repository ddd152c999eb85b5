#include "algebra/multivariate/point_batches.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/bit_slices.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/axis_map.hpp"

namespace mpeval {

double tile_bytes(const Arithmetic& ring, double length, double fibres) {
  // As in transform_axes(): short axes share a tile, and a long one's has fewer fibres than a batch of the matrix
  // kernel.
  constexpr double least_rows = 128;
  const MatrixCost matrix = ring.matrix_cost(length);
  const double tile = tile_fibres(matrix.batch, length * ring.width());
  const double elements = std::min(length * fibres, std::max(length, least_rows) * tile);
  // The input and the output, each also in the kernel's form unless the fibres are too few for it.
  return 2 * elements * (sizeof(Word) * ring.width() + (fibres < least_tile_fibres ? 0 : matrix.element_bytes));
}

BatchRing::BatchRing(const RingSpec& ring, Isa isa)
    : sliced_(ring.is_binary() && ring.degree() == 1 && isa.product != MatrixProduct::eigen),
      ring_(sliced_ ? std::make_shared<BitSlices>(isa) : make_arithmetic(ring, isa)) {}

size_t BatchRing::granule() const { return sliced_ ? BitSlices::granule : 1; }

void BatchRing::load_constants(Word* out, const ElementArray& constants, size_t first, size_t count) const {
  constants.load(out, first, count);
  if (sliced_) std::transform(out, out + count, out, std::negate());
}

double BatchRing::batches_seconds(const Shape& shape, unsigned threads, double size, double rows,
                                  double seconds) const {
  constexpr double transfers_per_call = 8;    // Fitted: the words of coordinates or values moved in a call's time.
  constexpr double cache_bytes = 0x1p21;      // Arrays beyond the second-level cache are waited for.
  constexpr double uncached_share = 1.0 / 3;  // Fitted: that wait, against the first use of the memory.
  const Costs& cost = costs(ring_->isa());
  const double points = size * points_per_element();
  const double words = points * (shape.variables() + shape.supports.size()) * ring_->width();
  const double bytes = rows * size * sizeof(Word) * ring_->width();
  const double waiting = bytes > cache_bytes ? uncached_share * bytes * cost.fresh_byte : 0;
  return std::ceil(shape.points / (points * threads)) * (seconds + words / transfers_per_call * cost.call + waiting);
}

size_t BatchRing::batch_size(size_t wanted, size_t points, unsigned threads, double rows, double bytes) const {
  constexpr size_t vector = 8;
  const size_t share = round_up(ceil_divide(points, threads * points_per_element()), vector);
  const auto fitting = static_cast<size_t>(std::min<double>(wanted, bytes / (rows * sizeof(Word) * ring_->width())));
  const size_t size = std::min({fitting < vector ? fitting : fitting / vector * vector, share, points});
  return round_up(std::max<size_t>(size, 1), granule());
}

void PointBatches::run(const BatchRing& ring, const Table& points, Table& values, unsigned threads, size_t size,
                       const std::function<void(PointBatches&)>& worker) {
  run_parallel(threads, ceil_divide(points.rows, size * ring.points_per_element()), [&](Tasks& tasks) {
    PointBatches batches(ring, points, values, tasks, size);
    worker(batches);
  });
}

PointBatches::PointBatches(const BatchRing& ring, const Table& points, Table& values, Tasks& tasks, size_t size)
    : ring_(ring),
      points_(points),
      values_(values),
      tasks_(tasks),
      capacity_(size * ring.points_per_element()),
      unsliced_(ring.sliced_ ? capacity_ : 0) {}

bool PointBatches::next() {
  const auto task = tasks_.next();
  if (!task) return false;
  first_ = *task * capacity_;
  count_ = std::min(capacity_, points_.rows - first_);
  elements_ = round_up(ceil_divide(count_, ring_.points_per_element()), ring_.granule());
  counted_.set(elements_, count_);
  return true;
}

void PointBatches::load(Word* out, size_t variable) {
  points_.load_column(ring_.sliced_ ? unsliced_.data() : out, variable, first_, count_);
  if (!ring_.sliced_) return;
  std::fill_n(out, elements_, 0);
  kernels<BinaryKernels>(ring_->isa()).pack_bits(reinterpret_cast<std::uint8_t*>(out), unsliced_.data(), count_);
}

void PointBatches::store(const Word* in, size_t polynomial) {
  if (ring_.sliced_) {
    kernels<BinaryKernels>(ring_->isa())
        .unpack_bits(unsliced_.data(), reinterpret_cast<const std::uint8_t*>(in), count_);
  }
  values_.store_column(ring_.sliced_ ? unsliced_.data() : in, polynomial, first_, count_);
}

}  // namespace mpeval
