#pragma once

#include <functional>

#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval {

/// The bytes that one thread's scratch space may take: `most`, or its share of a quarter of the memory limit.
inline double scratch_bytes(const Settings& settings, double most) {
  return std::min(most, settings.memory / 4.0 / settings.threads);
}

/// What one thread holds while it takes `fibres` fibres of that length through a map, a tile at a time.
double tile_bytes(const Arithmetic& ring, double length, double fibres);

/// The ring in which many points are computed on at once: the ring itself, or BitSlices for GF(2).
class BatchRing {
 public:
  BatchRing(const RingSpec& ring, Isa isa);

  const Arithmetic& operator*() const { return *ring_; }
  const Arithmetic* operator->() const { return ring_.get(); }
  size_t points_per_element() const { return sliced_ ? 64 : 1; }

  /// Writes stored elements as constants, the same at every point.
  void load_constants(Word* out, const ElementArray& constants, size_t first, size_t count) const;

  /// The time of all the batches of `size` elements, of which each computes for `seconds` on `rows` arrays.
  double batches_seconds(const Shape& shape, unsigned threads, double size, double rows, double seconds) const;

  /// The elements per batch: `wanted`, or fewer to give every thread some or to keep `rows` arrays of them in `bytes`.
  size_t batch_size(size_t wanted, size_t points, unsigned threads, double rows, double bytes) const;

 private:
  friend class PointBatches;
  size_t granule() const;

  bool sliced_;
  SharedArithmetic ring_;
};

/// One thread's share of the points, a batch at a time.
class PointBatches {
 public:
  /// Runs `worker` on each thread. `size` is from batch_size().
  static void run(const BatchRing& ring, const Table& points, Table& values, unsigned threads, size_t size,
                  const std::function<void(PointBatches&)>& worker);

  /// Moves to the next batch, if one is left.
  bool next();
  /// The elements of this batch.
  size_t size() const { return elements_; }
  void load(Word* out, size_t variable);
  void store(const Word* in, size_t polynomial);

 private:
  PointBatches(const BatchRing& ring, const Table& points, Table& values, Tasks& tasks, size_t size);

  const BatchRing& ring_;
  const Table& points_;
  Table& values_;
  Tasks& tasks_;
  size_t capacity_;
  size_t first_ = 0;
  size_t count_ = 0;
  size_t elements_ = 0;
  /// An operation on a slice is one for each of its points.
  CountedByPoints counted_;
  /// A word per point, on its way to or from a bit.
  Buffer<Word> unsliced_;
};

}  // namespace mpeval
