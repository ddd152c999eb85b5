#include <algorithm>
#include <chrono>
#include <numeric>
#include <utility>

#include "algorithms/catalog.hpp"
#include "algorithms/planner.hpp"
#include "api/arrays.hpp"
#include "core/operations.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

/// The points with a column per variable: they themselves, unless names put their columns in another order.
Points aligned(const Polynomial& f, const Points& points) {
  if (f.ring() != points.ring()) {
    throw InputError("the polynomial is over " + f.ring().name() + ", but the points are over " + points.ring().name());
  }
  std::vector<size_t> columns;
  if (!f.names().empty() && !points.names().empty()) {
    if (f.names() == points.names()) return points;
    columns = match_columns(f.names(), points.names(), {});
  } else if (f.variables() == points.variables()) {
    return points;
  } else if (points.size() == 0) {
    return Internals::points(f.ring(), Table(Internals::core(f.ring()), 0, f.variables()));
  } else if (std::ranges::max(Shape::of(Internals::core(f), 0).degrees()) == 0) {
    columns.resize(f.variables());
  } else {
    throw InputError("the polynomial has " + count_of(f.variables(), "variable") + ", but the points have " +
                     count_of(points.variables(), "column") + "; declare the variables (ReadOptions::variables)");
  }
  return Internals::points(f.ring(), select_columns(f.ring(), Internals::core(points), columns));
}

/// An algorithm, chosen and prepared.
class Job {
 public:
  Job(Polynomial polynomial, const Options& options, size_t points, const Table* coordinates = nullptr)
      : polynomial_(std::move(polynomial)), settings_(resolve(options)), verify_(options.verify) {
    const Clock::time_point start = Clock::now();
    const std::uint64_t operations_before = operation_count;
    const Polynomials& polynomials = Internals::core(polynomial_);
    Shape shape = Shape::of(polynomials, points);
    shape.coordinates = coordinates;
    const Algorithm& algorithm = plan(options.algorithm, shape, settings_);
    prepared_ = algorithm.prepare(polynomials, points, settings_);
    statistics_.algorithm = algorithm.name;
    statistics_.isa = isa_name(settings_.isa);
    statistics_.threads = settings_.threads;
    statistics_.prepare_seconds = seconds_since(start);
    statistics_.operations = operation_count - operations_before;
  }

  const Polynomial& polynomial() const { return polynomial_; }

  /// The points must be aligned.
  Values run(const Points& points, bool count_preparation) const {
    const Ring& ring = polynomial_.ring();
    const double bytes =
        static_cast<double>(points.size()) * polynomial_.size() * Internals::core(ring).element_bytes();
    if (bytes > settings_.memory) {
      throw LimitError("the values need " + describe_bytes(bytes) + " of memory, and the limit is " +
                       describe_bytes(settings_.memory));
    }
    const Clock::time_point start = Clock::now();
    const std::uint64_t operations_before = operation_count;
    Statistics statistics = statistics_;
    Table values(Internals::core(ring), points.size(), polynomial_.size());
    statistics.details = prepared_->evaluate(Internals::core(points), values);
    statistics.evaluate_seconds = seconds_since(start);
    statistics.operations = operation_count - operations_before + (count_preparation ? statistics_.operations : 0);
    verify_values(ring, Internals::core(polynomial_), Internals::core(points), values, verify_, settings_);
    return Internals::values(ring, std::move(values), std::move(statistics));
  }

 private:
  Polynomial polynomial_;
  Settings settings_;
  Verify verify_;
  std::unique_ptr<Prepared> prepared_;
  Statistics statistics_;
};

}  // namespace

struct Evaluator::Data {
  Job job;
};

Values evaluate(const Polynomial& polynomial, const Points& points, const Options& options) {
  const Points own = aligned(polynomial, points);
  return Job(polynomial, options, own.size(), &Internals::core(own)).run(own, true);
}

Evaluator::Evaluator(const Polynomial& polynomial, const Options& options, size_t expected_points)
    : data_(std::make_shared<const Data>(Data{Job(polynomial, options, expected_points)})) {}

Values Evaluator::operator()(const Points& points) const {
  return data_->job.run(aligned(data_->job.polynomial(), points), false);
}

std::vector<AlgorithmInfo> algorithms() {
  std::vector<AlgorithmInfo> entries;
  for (const Algorithm& entry : catalog()) {
    entries.push_back({std::string(entry.name), std::string(entry.rings), std::string(entry.cost)});
  }
  return entries;
}

}  // namespace mpeval
