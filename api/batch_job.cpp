#include "api/batch_job.hpp"

#include <map>
#include <mutex>

#include "algebra/grids/sampling.hpp"
#include "algebra/univariate/element_index.hpp"
#include "engine/meter.hpp"
#include "engine/planner.hpp"
#include "system/one_thread.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

Table sample_rows(const RingSpec& ring, const StoredRows& points, std::uint64_t first, std::uint64_t count,
                  size_t size) {
  Table sample(ring, size, points.columns());
  for (size_t i = 0; i < size; ++i) points.load(sample, i, first + sampled_row(i, size, count), 1);
  return sample;
}

/// Whether some column shows a few repeats. N points that fill much of a grid have a variable with about sqrt(N)
/// nodes or fewer, and 12 N^(1/4) rows then repeat about 70 times.
bool has_repeats(const Table& sample) {
  std::vector<Word> column(sample.rows * sample.cells.width());
  for (size_t v = 0; v < sample.columns; ++v) {
    sample.load_column(column.data(), v, 0, sample.rows);
    ElementIndex distinct(sample.cells.width());
    for (size_t i = 0; i < sample.rows; ++i) distinct.insert(&column[i * sample.cells.width()]);
    if (distinct.size() + std::min<size_t>(4, sample.rows / 32 + 1) <= sample.rows) return true;
  }
  return false;
}

/// What the estimates on grids need to see. Each row costs a read, so a smaller sample first rules scattered points
/// out.
std::optional<Table> grid_sample(const RingSpec& ring, const StoredRows& points, std::uint64_t first,
                                 std::uint64_t count, std::uint64_t memory) {
  const size_t size = grid_sample_size(count);
  if (size * 4.0 * points.columns() * ring.element_bytes() > memory) return std::nullopt;
  const auto glance = static_cast<size_t>(16 + 12 * std::pow(count, 0.25));
  if (size < count && !has_repeats(sample_rows(ring, points, first, count, glance))) return std::nullopt;
  return sample_rows(ring, points, first, count, size);
}

}  // namespace

void load_rows(Table& table, const StoredRows& rows, std::uint64_t first, unsigned threads) {
  const size_t share = ceil_divide(1 << 20, table.columns * table.cells.width() * table.cells.word_bytes());
  run_parallel(threads, ceil_divide(table.rows, share), [&](Tasks& tasks) {
    while (const auto task = tasks.next()) {
      const size_t place = *task * share;
      rows.load(table, place, first + place, std::min(share, table.rows - place));
    }
  });
}

BatchJob::BatchJob(const Polynomial& polynomial, const StoredRows& points, std::uint64_t first, std::uint64_t count,
                   const Options& options)
    : polynomial_(polynomial),
      points_(points),
      first_(first),
      count_(count),
      settings_(resolve(options)),
      verify_(options.verify) {
  const Meter meter;
  Shape shape = Shape::of(Internals::core(polynomial), count);
  const std::optional<Table> sample = grid_sample(shape.ring, points, first, count, settings_.memory);
  shape.coordinates = sample ? &*sample : nullptr;
  std::map<const Algorithm*, Batching> batchings;
  algorithm_ = &plan(options.algorithm, [&](const Algorithm& entry) {
    return (batchings[&entry] = choose_batching(entry, shape, settings_)).estimate;
  });
  batching_ = batchings[algorithm_];
  settings_.reused = !is_one_batch();
  planning_seconds_ = meter.seconds();
}

StreamStatistics BatchJob::run(const Receiver& receive) const {
  const Polynomials& polynomials = Internals::core(polynomial_);
  StreamStatistics total;
  total.algorithm = algorithm_->name;
  total.isa = isa_name(settings_.isa);
  total.threads = settings_.threads;
  total.prepare_seconds = planning_seconds_;
  const auto prepare = [&](auto make) {
    const Meter meter;
    auto made = make();
    total.prepare_seconds += meter.seconds();
    total.operations += meter.operations();
    return made;
  };
  std::unique_ptr<Prepared> prepared;
  if (!algorithm_->from_points.is_usual) {
    prepared = prepare([&] { return algorithm_->prepare(polynomials, batching_.tuned_points, settings_); });
  }

  std::mutex mutex;
  const auto run_batch = [&](std::uint64_t done, Table& points, Table& values) {
    if (const size_t rows = std::min(batching_.rows, count_ - done); points.columns == 0 || points.rows != rows) {
      points = Table(polynomials.ring, rows, points_.columns());
      values = Table(polynomials.ring, rows, polynomials.members.size());
    }
    const Meter reading;
    load_rows(points, points_, first_ + done, settings_.threads);
    const double read_seconds = reading.seconds();
    std::unique_ptr<PreparedPoints> from_points;
    if (!prepared) {
      from_points =
          prepare([&] { return algorithm_->from_points.prepare(points, Shape::of(polynomials, count_), settings_); });
    }
    const Meter evaluation;
    Details details = prepared ? prepared->evaluate(points, values) : from_points->evaluate(polynomials, values);
    const double evaluate_seconds = evaluation.seconds();
    const std::uint64_t operations = evaluation.operations();
    verify_values(polynomial_.ring(), polynomials, points, values, verify_, settings_,
                  BatchPlace{first_ + done, points_.rows()});
    const Meter writing;
    receive(values, first_ + done);

    const std::scoped_lock lock(mutex);
    total.read_seconds += read_seconds / batching_.workers;
    total.evaluate_seconds += evaluate_seconds / batching_.workers;
    total.write_seconds += writing.seconds() / batching_.workers;
    total.operations += operations;
    if (done == 0) total.details = std::move(details);
  };

  if (is_one_batch()) {
    Table points;
    Table values;
    run_batch(0, points, values);
    return total;
  }
  const size_t batches = ceil_divide(count_, batching_.rows);
  run_parallel(batching_.workers, batches, [&](Tasks& tasks) {
    std::optional<OnOneThread> alone;
    if (batching_.workers > 1) alone.emplace();
    Table points;
    Table values;
    while (const auto task = tasks.next()) run_batch(*task * batching_.rows, points, values);
  });
  total.details.insert({{"point_batches", batches}, {"points_per_batch", batching_.rows}});
  return total;
}

}  // namespace mpeval
