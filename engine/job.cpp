#include "engine/job.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "algebra/grids/columns.hpp"
#include "engine/far_terms.hpp"
#include "engine/meter.hpp"
#include "engine/notes.hpp"
#include "engine/sampling.hpp"
#include "engine/verify.hpp"
#include "mpeval/errors.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

/// Adds the work's operations and matrix products to the statistics, and its time to `seconds`.
template <class Work>
void measure(Statistics& statistics, double& seconds, Work work) {
  const Meter meter;
  work();
  seconds += meter.seconds();
  statistics.operations += meter.operations();
  add_counts(statistics.phases, meter.phases());
  meter.name_products(statistics.details);
}

/// Of two details with one name it keeps the longer text, so an algorithm's "eigen in 3 channels" outlasts "eigen".
void add_details(Details& details, const Details& more) {
  for (const auto& [name, value] : more) {
    auto& kept = details.try_emplace(name, value).first->second;
    const auto* text = std::get_if<std::string>(&value);
    const auto* kept_text = std::get_if<std::string>(&kept);
    if (text != nullptr && kept_text != nullptr && text->size() > kept_text->size()) kept = value;
  }
}

/// Tells the caller what there is to say about the choice, and returns the statistics' first fields.
Statistics announce(const Request& request, const Planner& planner, const Schedule& chosen) {
  note_ignored_options(request.options, chosen.algorithm->name, chosen.algorithm->options);
  if (request.options.algorithm == "auto") note_costly_limit(request.options, planner, chosen);
  return {std::string(chosen.algorithm->name), std::string(isa_name(request.settings.isa)), request.settings.threads};
}

/// Threads read a mebibyte at a time.
void load_rows(Table& table, const StoredRows& rows, std::uint64_t first, unsigned threads) {
  const size_t share = ceil_divide(1 << 20, table.columns * table.cells.width() * table.cells.word_bytes());
  run_parallel(threads, ceil_divide(table.rows, share), [&](Tasks& tasks) {
    while (const auto task = tasks.next()) {
      const size_t place = *task * share;
      rows.load(table, place, first + place, std::min(share, table.rows - place));
    }
  });
}

/// Keeps a table that has this size already.
Table& resized(Table& table, const RingSpec& ring, size_t rows, size_t columns) {
  if (table.rows != rows || table.columns != columns) table = Table(ring, rows, columns);
  return table;
}

}  // namespace

Job::Job(const Polynomials& polynomials, const PointSet& points, Request request) : request_(std::move(request)) {
  Planner planner{Shape::of(polynomials, points.rows()), request_.settings};
  std::optional<Table> sample;
  if (points.grid() != nullptr) {
    planner.shape.grid = points.grid()->indices.get();
  } else if (points.table() != nullptr) {
    planner.shape.coordinates = points.table();
  } else {
    planner.is_streamed = true;
    sample = sample_if_on_grid(polynomials.ring, points, request_.settings.memory);
    planner.shape.coordinates = sample ? &*sample : nullptr;
  }
  plan(polynomials, planner);
}

Job::Job(const Polynomials& polynomials, size_t points, Request request) : request_(std::move(request)) {
  plan(polynomials, {Shape::of(polynomials, points), request_.settings});
}

void Job::plan(const Polynomials& polynomials, const Planner& planner) {
  const Meter meter;
  schedule_ = planner.choose(request_.options.algorithm);
  if (request_.options.algorithm == "auto")
    schedule_ = with_far_terms_apart(std::move(schedule_), planner, polynomials);
  const double seconds = meter.seconds();
  statistics_ = announce(request_, planner, schedule_);
  statistics_.prepare_seconds = seconds;
}

void Job::prepare(const Polynomials& polynomials, const Table* points) {
  const Plan& plan = schedule_.plan;
  measure(statistics_, statistics_.prepare_seconds, [&] {
    if (plan.prepare) prepared_ = plan.prepare(polynomials);
    if (plan.prepare_points && points != nullptr) prepared_points_ = plan.prepare_points(*points);
  });
}

Details Job::evaluate_listed(Worker& worker, const Polynomials& polynomials, const Table& points) const {
  StreamStatistics& spent = worker.spent;
  Table& values = resized(worker.values, polynomials.ring, points.rows, polynomials.members.size());
  std::unique_ptr<PreparedPoints> own;
  if (!prepared_ && !prepared_points_) {
    // The algorithm prepares from points that have only now come.
    Settings once = request_.settings;
    once.reuse = Reuse::none;
    measure(spent, spent.prepare_seconds, [&] {
      own = Planner{Shape::of(polynomials, points.rows), once}
                .choose(schedule_.algorithm->name)
                .plan.prepare_points(points);
    });
  }
  Details details;
  measure(spent, spent.evaluate_seconds, [&] {
    details = prepared_ ? prepared_->evaluate(points, values, worker.threads)
                        : (own ? own : prepared_points_)->evaluate(polynomials, values);
  });
  return details;
}

void Job::run_batch(Worker& worker, const Polynomials& polynomials, const PointSet& points, std::uint64_t first,
                    const Receiver& receive) const {
  StreamStatistics& spent = worker.spent;
  const PointsPlace place{points.place().first + first, points.place().total};
  Details details;
  if (schedule_.plan.evaluate_grid) {
    measure(spent, spent.evaluate_seconds,
            [&] { worker.values = schedule_.plan.evaluate_grid(polynomials, *points.grid(), details); });
    verify_values(request_, polynomials, points, worker.values, place, worker.threads);
  } else {
    const Table* batch = points.table();
    if (batch == nullptr) {
      batch = &resized(worker.points, polynomials.ring, std::min(schedule_.batch_size, points.rows() - first),
                       points.columns());
      measure(spent, spent.read_seconds, [&] { load_rows(worker.points, points, first, worker.threads); });
    }
    details = evaluate_listed(worker, polynomials, *batch);
    verify_values(request_, polynomials, TablePoints(*batch), worker.values, place, worker.threads);
  }
  if (first == 0) add_details(spent.details, details);
  measure(spent, spent.write_seconds, [&] { receive(worker.values, first); });
}

StreamStatistics Job::run(const Polynomials& polynomials, const PointSet& points, const Receiver& receive) const {
  StreamStatistics total{statistics_};
  // A preparation that serves several calls belongs to none of them.
  if (request_.settings.reuse != Reuse::none) {
    total.operations = 0;
    total.phases.clear();
  }
  const unsigned workers = schedule_.workers;
  const auto add = [&](const StreamStatistics& spent) {
    total.prepare_seconds += spent.prepare_seconds / workers;
    total.read_seconds += spent.read_seconds / workers;
    total.evaluate_seconds += spent.evaluate_seconds / workers;
    total.write_seconds += spent.write_seconds / workers;
    total.operations += spent.operations;
    add_counts(total.phases, spent.phases);
    add_details(total.details, spent.details);
  };
  // An only batch is no loop, so that the algorithm's own loops report their progress.
  if (schedule_.batch_size >= points.rows()) {
    Worker worker{request_.settings.threads};
    run_batch(worker, polynomials, points, 0, receive);
    add(worker.spent);
    return total;
  }
  const size_t batches = ceil_divide(points.rows(), schedule_.batch_size);
  std::mutex mutex;
  run_parallel(workers, batches, [&](Tasks& tasks) {
    Worker worker{workers > 1 ? 1 : request_.settings.threads};
    while (const auto task = tasks.next())
      run_batch(worker, polynomials, points, *task * schedule_.batch_size, receive);
    const std::scoped_lock lock(mutex);
    add(worker.spent);
  });
  total.details.insert({{"point_batches", batches}, {"points_per_batch", schedule_.batch_size}});
  return total;
}

Outcome Job::run(const Polynomials& polynomials, const PointSet& points) const {
  const size_t columns = polynomials.members.size();
  const double bytes = static_cast<double>(points.rows()) * columns * polynomials.ring.element_bytes();
  if (bytes > request_.settings.memory) {
    throw LimitError("the values need " + describe_bytes(bytes) + " of memory, and the limit is " +
                     describe_bytes(request_.settings.memory));
  }
  Table all = schedule_.batch_size < points.rows() ? Table(polynomials.ring, points.rows(), columns) : Table();
  StreamStatistics statistics = run(polynomials, points, [&all](Table& values, std::uint64_t first) {
    all.rows == 0 ? std::swap(all, values) : all.cells.copy(first * all.columns, values.cells, 0, values.cells.size());
  });
  // Listing a grid's points and gathering the values are part of this evaluation.
  statistics.evaluate_seconds += statistics.read_seconds + statistics.write_seconds;
  return {std::move(all), std::move(static_cast<Statistics&>(statistics))};
}

Polynomials interpolate_on_grid(const RingSpec& ring, const Table& values, const GridSpec& grid, const Request& request,
                                Statistics& statistics) {
  const Shape shape{
      .ring = ring, .supports = {values.columns, grid.indices}, .points = values.rows, .grid = grid.indices.get()};
  const Planner planner{.shape = shape, .settings = request.settings, .interpolated = &grid};
  const Schedule schedule = planner.choose(request.options.algorithm);
  statistics = announce(request, planner, schedule);
  Table coefficients;
  measure(statistics, statistics.evaluate_seconds,
          [&] { coefficients = schedule.plan.interpolate(values, statistics.details); });
  Polynomials polynomials = polynomials_of(ring, grid.indices, std::move(coefficients));
  verify_values(request, polynomials, GridPoints(grid), values, {0, values.rows}, request.settings.threads);
  return polynomials;
}

}  // namespace mpeval
