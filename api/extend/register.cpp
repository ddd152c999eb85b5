#include <algorithm>
#include <cmath>
#include <utility>

#include "api/extend/call.hpp"
#include "engine/catalog.hpp"
#include "formats/place.hpp"

// Makes an entry of the catalog from an author's functions, and checks all that they return.
namespace mpeval::extend {
namespace {

/// What a plan hands to its preparation.
struct Planned {
  std::shared_ptr<const Algorithm> algorithm;
  Job job;
  SharedArithmetic arithmetic;

  Call call() const { return {*algorithm, job.ring, arithmetic}; }
};

Terms terms_of(const Ring& ring, const mpeval::Terms& member) {
  const size_t size = member.support->size();
  const size_t variables = member.support->variables();
  Terms terms{std::vector<std::uint64_t>(size * variables), Array(ring, size)};
  member.support->for_each([&](size_t position, Monomial monomial) {
    for (const Power& power : monomial) terms.exponents[position * variables + power.variable] = power.exponent;
  });
  member.coefficients->load(Access::words(terms.coefficients).data(), 0, size);
  return terms;
}

class Registered final : public Prepared {
 public:
  Registered(Planned planned, const Polynomials& polynomials) : planned_(std::move(planned)) {
    std::vector<Terms> members;
    members.reserve(polynomials.members.size());
    for (const mpeval::Terms& member : polynomials.members) members.push_back(terms_of(planned_.job.ring, member));
    const Call call = planned_.call();
    evaluation_ = planned_.algorithm->prepare(planned_.job, std::move(members));
    if (!evaluation_) reject("an empty function from its preparation");
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    if (points.rows == 0) return {};
    const Ring& ring = planned_.job.ring;
    std::vector<Array> coordinates(points.columns, Array(ring, points.rows));
    for (size_t v = 0; v < points.columns; ++v)
      points.load_column(Access::words(coordinates[v]).data(), v, 0, points.rows);
    const Call call = planned_.call();
    const std::vector<Array> columns = evaluation_(coordinates);
    if (columns.size() != values.columns) {
      reject(count_of(columns.size(), "array") + " of values for " + count_of(values.columns, "polynomial"));
    }
    for (size_t i = 0; i < columns.size(); ++i) {
      const Array& column = columns[i];
      if (column.ring() != ring) reject("values over " + column.ring().name() + " for a job over " + ring.name());
      if (column.size() != points.rows)
        reject(count_of(column.size(), "value") + " for " + count_of(points.rows, "point"));
      values.store_column(Access::words(column).data(), i, 0, points.rows);
    }
    return {};
  }

 private:
  [[noreturn]] void reject(const std::string& result) const {
    throw InputError(planned_.algorithm->name + " returned " + result);
  }

  Planned planned_;
  Evaluation evaluation_;
};

Plan plan(const std::shared_ptr<const Algorithm>& algorithm, const Shape& shape, const Settings& settings) {
  constexpr double long_array = 1024;
  const SharedArithmetic arithmetic = make_arithmetic(shape.ring, settings.isa);
  const Planned planned{algorithm,
                        {.ring = Internals::ring(shape.ring),
                         .polynomials = shape.supports.size(),
                         .degrees = shape.degrees(),
                         .total_degree = shape.total_degree(),
                         .terms = shape.terms(),
                         .points = static_cast<double>(shape.points),
                         .operation_seconds = arithmetic->multiply_seconds(long_array) / long_array,
                         .depth = settings.depth,
                         .block_size = settings.block_size},
                        arithmetic};
  const Job& job = planned.job;
  if (algorithm->refusal) {
    if (std::string reason = algorithm->refusal(job); !reason.empty()) return Plan::refused(std::move(reason));
  }
  const double seconds = algorithm->seconds(job);
  if (std::isnan(seconds) || seconds < 0) {
    throw InputError(algorithm->name + " returned an estimate of " + std::to_string(seconds) + " seconds");
  }
  // Only the arrays that pass to and from the algorithm are known.
  const double variables = job.degrees.size();
  const double elements = job.terms + job.points * (variables + job.polynomials + 1);
  return {.estimate = {seconds, (job.terms * variables + elements * shape.ring.width()) * sizeof(Word)},
          .prepare = [planned](const Polynomials& f) { return std::make_unique<Registered>(planned, f); }};
}

}  // namespace

void register_algorithm(Algorithm algorithm) {
  if (!algorithm.seconds || !algorithm.prepare) {
    throw InputError("the algorithm '" + algorithm.name + "' needs a function `" +
                     (algorithm.seconds ? "prepare`" : "seconds`"));
  }
  const auto kept = std::make_shared<const Algorithm>(std::move(algorithm));
  register_entry({.name = kept->name,
                  .rings = kept->rings,
                  .cost = kept->cost,
                  .plan = std::bind_front(plan, kept),
                  .batches = {Batches::large},
                  .options = {.block_size = true, .depth = true},
                  .phases = kept->phases});
}

}  // namespace mpeval::extend
