#include <utility>

#include "api/arrays.hpp"
#include "api/sources.hpp"
#include "engine/job.hpp"
#include "engine/meter.hpp"
#include "formats/npy/npy.hpp"
#include "formats/tables/text_writer.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

/// Writes rows of values to a sink, from several threads.
using Formatter = std::function<void(const Sink&, const Table&)>;

/// Threads format a piece each, and the pieces then go out in order.
void write_rows(const Sink& sink, const StoredRows& values, const RingSpec& ring, const Formatter& format,
                const Settings& settings) {
  const size_t words = std::clamp<size_t>(settings.memory / 256 / settings.threads, 1, 1 << 16);
  const size_t share = ceil_divide(words, values.columns() * ring.width());
  std::vector<std::string> pieces(settings.threads);
  for (std::uint64_t done = 0; done < values.rows(); done += share * pieces.size()) {
    const size_t count = std::min<size_t>(pieces.size(), ceil_divide(values.rows() - done, share));
    run_parallel(settings.threads, count, [&](Tasks& tasks) {
      while (const auto task = tasks.next()) {
        const std::uint64_t first = done + *task * share;
        Table table(ring, std::min<std::uint64_t>(share, values.rows() - first), values.columns());
        values.load(table, 0, first, table.rows);
        pieces[*task].clear();
        format([&](std::string_view bytes) { pieces[*task] += bytes; }, table);
      }
    });
    for (size_t i = 0; i < count; ++i) sink(pieces[i]);
  }
}

}  // namespace

struct StreamedProblem::Data {
  Polynomial polynomial;
  std::unique_ptr<const StoredRows> points;
  double open_seconds;

  const ElementCodec& codec() const { return Internals::codec(polynomial.ring()); }
  std::string npy_header() const { return make_npy_header(values_shape(points->rows(), polynomial.size())); }
  std::uint64_t npy_bytes(std::uint64_t rows) const {
    return saturating_multiply(rows, polynomial.size() * sizeof(Word));
  }

  void check_range(std::uint64_t first, std::uint64_t count) const {
    if (saturating_add(first, count) <= points->rows()) return;
    throw InputError("there are " + count_of(points->rows(), "point") + ", and so no " + std::to_string(count) +
                     " from number " + std::to_string(first) + " on");
  }

  Formatter text_formatter(Elements elements) const {
    return [this, elements](const Sink& sink, const Table& table) { write_table(sink, table, {}, codec(), elements); };
  }

  /// Some of the points, and the job that is planned for them.
  struct Range {
    StoredPoints points;
    Job job;

    Range(const Data& data, std::uint64_t first, std::uint64_t count, const Options& options)
        : points(*data.points, first, count), job(Internals::core(data.polynomial), points, make_request(options)) {}
  };

  StreamStatistics run(Range& range, const Job::Receiver& receive) const {
    range.job.prepare(Internals::core(polynomial));
    StreamStatistics statistics = range.job.run(Internals::core(polynomial), range.points, receive);
    statistics.read_seconds += open_seconds;
    return statistics;
  }

  /// Each batch goes straight to its place in a .npy file.
  StreamStatistics run_placed(Range& range, const PlacedSink& sink) const {
    return run(range, [&, start = npy_header().size() + npy_bytes(range.points.place().first)](const Table& values,
                                                                                               std::uint64_t first) {
      std::uint64_t offset = start + npy_bytes(first);
      write_npy_items([&](std::string_view bytes) { sink(std::exchange(offset, offset + bytes.size()), bytes); },
                      values.cells, codec());
    });
  }

  /// The values wait until all are known. Then `deliver` is called with a function that writes them to a sink.
  template <class Deliver>
  StreamStatistics run_spooled(Range& range, const Formatter& format, Deliver deliver) const {
    const RingSpec& ring = codec().ring();
    const Settings& settings = range.job.request().settings;
    const bool is_one_batch = range.job.schedule().batch_size >= points->rows();
    SpooledRows spooled(ring, polynomial.size(), SpoolRoom::small(settings.memory), "the values");
    Table only;
    if (!is_one_batch) spooled.grow(points->rows());
    StreamStatistics statistics = run(range, [&](Table& values, std::uint64_t first) {
      is_one_batch ? std::swap(only, values) : spooled.store(first, values);
    });
    const Meter writing;
    deliver([&](const Sink& sink) {
      is_one_batch ? format(sink, only) : write_rows(sink, spooled, ring, format, settings);
    });
    statistics.write_seconds += writing.seconds();
    return statistics;
  }
};

StreamedProblem::StreamedProblem(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

StreamedProblem StreamedProblem::open(const std::optional<Ring>& ring, const std::filesystem::path& polynomial_file,
                                      const std::filesystem::path& points_file, const ReadOptions& options) {
  const Meter meter;
  check_one_standard_input(polynomial_file, points_file);
  Input polynomial_input = Input::open(polynomial_file);
  Input points_input = Input::open(points_file);
  const std::string points_name(points_input.name());
  PolynomialSource f(std::move(polynomial_input), ring, options);
  PointsSource source(std::move(points_input), f.ring(), f.hints(), options);
  const auto [polynomial, columns] = match_sources(f, source, options);
  std::unique_ptr<StoredRows> points = source.store(columns, SpoolRoom::small(reading_memory(options)));
  if (points->rows() == 0) Place{points_name}.note(options.on_note, "there are no points here");
  return StreamedProblem(std::make_shared<const Data>(Data{polynomial, std::move(points), meter.seconds()}));
}

const Polynomial& StreamedProblem::polynomial() const { return data_->polynomial; }
std::uint64_t StreamedProblem::size() const { return data_->points->rows(); }

Points StreamedProblem::points(std::uint64_t first, std::uint64_t count) const {
  data_->check_range(first, count);
  const Ring& ring = polynomial().ring();
  check_room(ring, static_cast<double>(count) * data_->points->columns(), "the points");
  Table table(Internals::core(ring), count, data_->points->columns());
  data_->points->load(table, 0, first, count);
  return Internals::points(ring, std::move(table), polynomial().names());
}

StreamStatistics StreamedProblem::write(std::ostream& out, const Options& options, Elements elements) const {
  Data::Range range(*data_, 0, size(), options);
  return data_->run_spooled(range, data_->text_formatter(elements),
                            [&](const auto& produce) { produce(stream_sink(out)); });
}

StreamStatistics StreamedProblem::save(const std::filesystem::path& file, const Options& options,
                                       Elements elements) const {
  check_destination(polynomial().ring(), file);
  Data::Range range(*data_, 0, size(), options);
  if (!names_npy(file)) {
    return data_->run_spooled(range, data_->text_formatter(elements),
                              [&](const auto& produce) { write_file(file, produce); });
  }
  const std::string header = data_->npy_header();
  StreamStatistics statistics;
  std::optional<Meter> committing;
  if (write_file_in_any_order(file, saturating_add(header.size(), data_->npy_bytes(size())),
                              [&](const PlacedSink& sink) {
                                sink(0, header);
                                statistics = data_->run_placed(range, sink);
                                committing.emplace();
                              })) {
    statistics.write_seconds += committing->seconds();
    return statistics;
  }
  const auto format = [&](const Sink& sink, const Table& table) { write_npy_items(sink, table.cells, data_->codec()); };
  return data_->run_spooled(range, format, [&](const auto& produce) {
    write_file(file, [&](const Sink& sink) {
      sink(header);
      produce(sink);
    });
  });
}

StreamStatistics StreamedProblem::save_rows(const std::filesystem::path& file, std::uint64_t first, std::uint64_t count,
                                            const Options& options) const {
  data_->check_range(first, count);
  check_fits_npy(data_->codec(), {file.native()});
  Data::Range range(*data_, first, count, options);
  StreamStatistics statistics;
  write_part_of_file(file, [&](const PlacedSink& sink) {
    if (first == 0) sink(0, data_->npy_header());
    statistics = data_->run_placed(range, sink);
  });
  return statistics;
}

}  // namespace mpeval
