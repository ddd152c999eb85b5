#include <algorithm>
#include <functional>
#include <mutex>
#include <utility>

#include "algebra/grids/columns.hpp"
#include "api/arrays.hpp"
#include "engine/catalog.hpp"
#include "engine/job.hpp"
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

Values run(const Job& job, const Polynomial& polynomial, const Points& points) {
  auto [table, statistics] = job.run(Internals::core(polynomial), TablePoints(Internals::core(points)));
  return Internals::values(polynomial.ring(), std::move(table), std::move(statistics));
}

/// For later calls, which are not to repeat what the first has said.
Options without_notes(Options options) {
  options.on_note = {};
  return options;
}

/// What an evaluator that was built from polynomials holds: the job for the calls that were expected, and one for the
/// latest of the much larger ones.
class KeptPolynomials {
 public:
  KeptPolynomials(const Polynomial& f, size_t expected_points, const Options& options)
      : f_(f),
        expected_points_(expected_points),
        expected_(Internals::core(f), expected_points, make_request(options, Reuse::polynomials)) {
    expected_.prepare(Internals::core(f));
  }

  Values evaluate(const Points& given) const {
    const Points points = aligned(f_, given);
    const bool is_expected =
        points.size() / spread <= expected_points_ || expected_.request().options.algorithm != "auto";
    const std::shared_ptr<const Job> larger = is_expected ? nullptr : job_for(points.size());
    return run(larger ? *larger : expected_, f_, points);
  }

 private:
  /// A job serves calls within this factor of the size that it was planned for.
  static constexpr size_t spread = 8;

  /// No lock is held during the work, which may be cancelled.
  std::shared_ptr<const Job> job_for(size_t points) const {
    std::unique_lock lock(mutex_);
    if (points / spread <= larger_points_ && larger_points_ / spread <= points) return larger_;
    larger_.reset();
    larger_points_ = 0;
    lock.unlock();
    std::shared_ptr<const Job> made = prepare_second(points);
    lock.lock();
    larger_points_ = points;
    return larger_ = std::move(made);
  }

  /// Null if the memory that the first job leaves is too little to do better.
  std::shared_ptr<const Job> prepare_second(size_t points) const try {
    const Polynomials& f = Internals::core(f_);
    Request request = expected_.request();
    const Estimate as_before =
        plan_for(*expected_.schedule().algorithm, Shape::of(f, points), request.settings).estimate;
    request.options = without_notes(request.options);
    request.settings.memory -= static_cast<std::uint64_t>(expected_.schedule().plan.estimate.bytes);
    auto job = std::make_shared<Job>(f, points, std::move(request));
    if (as_before.refusal.empty() && job->schedule().plan.estimate.seconds > as_before.seconds) return nullptr;
    job->prepare(f);
    return job;
  } catch (const LimitError&) {
    return nullptr;
  }

  Polynomial f_;
  size_t expected_points_;
  Job expected_;
  mutable std::mutex mutex_;
  mutable size_t larger_points_ = 0;
  mutable std::shared_ptr<const Job> larger_;
};

/// What an evaluator that was built from points holds.
class KeptPoints {
 public:
  KeptPoints(const Points& points, const Polynomial& like, const Options& options)
      : given_(points),
        own_(aligned(like, points)),
        like_(like),
        job_(Internals::core(like), TablePoints(Internals::core(own_)), make_request(options, Reuse::points)) {
    if (is_prepared()) job_.prepare(Internals::core(like), &Internals::core(own_));
  }

  Values evaluate(const Polynomial& f) const {
    return is_prepared() && suits(f) ? run(job_, f, own_)
                                     : mpeval::evaluate(f, given_, without_notes(job_.request().options));
  }

 private:
  bool is_prepared() const { return job_.schedule().plan.prepare_points != nullptr; }

  /// Whether f takes the same columns as `like`, and lies within that one's degrees.
  bool suits(const Polynomial& f) const {
    const auto columns = [&](const Polynomial& g) {
      return g.names().empty() || given_.names().empty() ? given_.names() : g.names();
    };
    const Shape shape = Shape::of(Internals::core(f), 0);
    const Shape bounds = Shape::of(Internals::core(like_), 0);
    return f.ring() == like_.ring() && f.variables() == like_.variables() && columns(f) == columns(like_) &&
           std::ranges::equal(shape.degrees(), bounds.degrees(), std::less_equal()) &&
           (shape.total_degree() <= bounds.total_degree() || job_.prepared_points()->takes_any_total_degree());
  }

  Points given_;
  Points own_;
  Polynomial like_;
  Job job_;
};

}  // namespace

/// One or the other.
struct Evaluator::Data {
  std::unique_ptr<const KeptPolynomials> polynomials;
  std::unique_ptr<const KeptPoints> points;
};

Values evaluate(const Polynomial& polynomial, const Points& points, const Options& options) {
  const Points own = aligned(polynomial, points);
  Job job(Internals::core(polynomial), TablePoints(Internals::core(own)), make_request(options));
  job.prepare(Internals::core(polynomial), &Internals::core(own));
  return run(job, polynomial, own);
}

Evaluator::Evaluator(const Polynomial& polynomial, const Options& options, size_t expected_points)
    : data_(std::make_shared<Data>(Data{std::make_unique<KeptPolynomials>(polynomial, expected_points, options)})) {}

Evaluator::Evaluator(const Points& points, const Polynomial& like, const Options& options)
    : data_(std::make_shared<Data>(Data{{}, std::make_unique<KeptPoints>(points, like, options)})) {}

Values Evaluator::operator()(const Points& points) const {
  if (data_->points) throw InputError("this evaluator was built from points, so call it with a polynomial");
  return data_->polynomials->evaluate(points);
}

Values Evaluator::operator()(const Polynomial& polynomial) const {
  if (!data_->points) throw InputError("this evaluator was built from a polynomial, so call it with points");
  return data_->points->evaluate(polynomial);
}

std::vector<AlgorithmInfo> algorithms() {
  std::vector<AlgorithmInfo> entries;
  for (const Algorithm* entry : all_entries()) {
    entries.push_back({std::string(entry->name), std::string(entry->rings), std::string(entry->cost)});
  }
  return entries;
}

}  // namespace mpeval
