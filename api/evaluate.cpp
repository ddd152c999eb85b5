#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "algebra/grids/columns.hpp"
#include "api/arrays.hpp"
#include "engine/catalog.hpp"
#include "engine/meter.hpp"
#include "engine/planner.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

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
                     count_of(points.variables(), "column") + "; declare the variables with ReadOptions::variables");
  }
  return Internals::points(f.ring(), select_columns(Internals::core(points), columns));
}

/// An algorithm, chosen for some polynomials and a number of points, and prepared from one or the other.
class Job {
 public:
  Job(const Polynomial& polynomial, size_t points, const Options& options, Reuse reuse,
      const Table* coordinates = nullptr)
      : shape_(Shape::of(Internals::core(polynomial), points)), settings_(resolve(options)), verify_(options.verify) {
    shape_.coordinates = coordinates;
    // Only a single call knows its points without preparing from them.
    settings_.reused = reuse == Reuse::points || coordinates == nullptr;
    as_preparation([&] { algorithm_ = &plan(options.algorithm, shape_, settings_, reuse); });
    statistics_.algorithm = algorithm_->name;
    statistics_.isa = isa_name(settings_.isa);
    statistics_.threads = settings_.threads;
  }

  const Shape& shape() const { return shape_; }
  const FromPoints& from_points() const { return algorithm_->from_points; }

  void prepare(const Polynomial& polynomial) {
    as_preparation([&] { prepared_ = algorithm_->prepare(Internals::core(polynomial), shape_.points, settings_); });
  }
  /// The points must be aligned, and outlive the job.
  void prepare(const Points& points) {
    as_preparation([&] { prepared_points_ = from_points().prepare(Internals::core(points), shape_, settings_); });
  }

  /// Whichever of the two was prepared must be given again. The points must be aligned.
  Values run(const Polynomial& polynomial, const Points& points, bool count_preparation) const {
    const Ring& ring = polynomial.ring();
    const double bytes = static_cast<double>(points.size()) * polynomial.size() * shape_.ring.element_bytes();
    if (bytes > settings_.memory) {
      throw LimitError("the values need " + describe_bytes(bytes) + " of memory, and the limit is " +
                       describe_bytes(settings_.memory));
    }
    const Meter meter;
    Statistics statistics = statistics_;
    Table values(shape_.ring, points.size(), polynomial.size());
    statistics.details = prepared_ ? prepared_->evaluate(Internals::core(points), values)
                                   : prepared_points_->evaluate(Internals::core(polynomial), values);
    statistics.evaluate_seconds = meter.seconds();
    statistics.operations = meter.operations() + (count_preparation ? statistics_.operations : 0);
    verify_values(ring, Internals::core(polynomial), Internals::core(points), values, verify_, settings_);
    return Internals::values(ring, std::move(values), std::move(statistics));
  }

 private:
  template <class Work>
  void as_preparation(Work work) {
    const Meter meter;
    work();
    statistics_.prepare_seconds += meter.seconds();
    statistics_.operations += meter.operations();
  }

  Shape shape_;
  Settings settings_;
  Verify verify_;
  const Algorithm* algorithm_ = nullptr;
  std::unique_ptr<Prepared> prepared_;
  std::unique_ptr<PreparedPoints> prepared_points_;
  Statistics statistics_;
};

std::uint64_t largest_total_degree(const Shape& shape) {
  std::uint64_t largest = 0;
  for (const auto& support : shape.supports) largest = std::max(largest, support->total_degree());
  return largest;
}

/// What an evaluator that was built from points holds besides its job.
struct KeptPoints {
  Points given;
  Points own;
  Options options;

  /// Whether f takes the same columns as `like`, and lies within the degrees of that one's shape.
  bool suit(const Polynomial& f, const Polynomial& like, const Shape& bounds) const {
    const auto columns = [&](const Polynomial& g) {
      return g.names().empty() || given.names().empty() ? given.names() : g.names();
    };
    const Shape shape = Shape::of(Internals::core(f), 0);
    return f.ring() == like.ring() && f.variables() == like.variables() && columns(f) == columns(like) &&
           std::ranges::equal(shape.degrees(), bounds.degrees(), std::less_equal()) &&
           largest_total_degree(shape) <= largest_total_degree(bounds);
  }
};

}  // namespace

struct Evaluator::Data {
  Polynomial polynomial;
  std::optional<KeptPoints> points;
  Job job;
};

Values evaluate(const Polynomial& polynomial, const Points& points, const Options& options) {
  const Points own = aligned(polynomial, points);
  Job job(polynomial, own.size(), options, Reuse::none, &Internals::core(own));
  job.from_points().is_usual ? job.prepare(own) : job.prepare(polynomial);
  return job.run(polynomial, own, true);
}

Evaluator::Evaluator(const Polynomial& polynomial, const Options& options, size_t expected_points) {
  Job job(polynomial, expected_points, options, Reuse::none);
  job.prepare(polynomial);
  data_ = std::make_shared<const Data>(Data{polynomial, {}, std::move(job)});
}

Evaluator::Evaluator(const Points& points, const Polynomial& like, const Options& options) {
  const Points own = aligned(like, points);
  Job job(like, own.size(), options, Reuse::points, &Internals::core(own));
  if (job.from_points().prepare != nullptr) job.prepare(own);
  data_ = std::make_shared<const Data>(Data{like, KeptPoints{points, own, options}, std::move(job)});
}

Values Evaluator::operator()(const Points& points) const {
  const auto& [polynomial, kept, job] = *data_;
  if (kept) throw InputError("this evaluator was built from points, so call it with a polynomial");
  return job.run(polynomial, aligned(polynomial, points), false);
}

Values Evaluator::operator()(const Polynomial& polynomial) const {
  const auto& [like, kept, job] = *data_;
  if (!kept) throw InputError("this evaluator was built from a polynomial, so call it with points");
  const bool prepared = job.from_points().prepare != nullptr && kept->suit(polynomial, like, job.shape());
  return prepared ? job.run(polynomial, kept->own, false) : evaluate(polynomial, kept->given, kept->options);
}

std::vector<AlgorithmInfo> algorithms() {
  std::vector<AlgorithmInfo> entries;
  for (const Algorithm& entry : catalog()) {
    entries.push_back({std::string(entry.name), std::string(entry.rings), std::string(entry.cost)});
  }
  return entries;
}

}  // namespace mpeval
