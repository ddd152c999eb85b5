#include "algebra/multimodular/method.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/grids/columns.hpp"
#include "algebra/kernels/costs.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::multimodular {
namespace {

/// A variable that occurs nowhere would multiply the size of every table.
std::vector<size_t> used_variables(const std::vector<std::uint64_t>& degrees) {
  std::vector<size_t> used;
  for (size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] > 0) used.push_back(v);
  }
  if (used.empty()) used.push_back(0);
  return used;
}

Job job_of(const Shape& shape, const Settings& settings) {
  Extent extent;
  const std::vector<std::uint64_t> degrees = shape.degrees();
  for (const size_t v : used_variables(degrees)) extent.degrees.push_back(degrees[v]);
  for (const auto& support : shape.supports)
    extent.total_degree = std::max(extent.total_degree, support->total_degree());
  return {std::move(extent), residue_bits(shape.ring.characteristic), static_cast<double>(shape.supports.size()),
          static_cast<double>(shape.points), settings};
}

Box box_of(const Polynomials& polynomials, const std::vector<std::uint64_t>& degrees, const Extent& extent) {
  const RingSpec& ring = polynomials.ring;
  const std::vector<size_t> strides = box_strides(degrees);
  Table table;
  table.rows = box_size(degrees);
  table.columns = polynomials.members.size();
  table.cells = ElementArray::zeros(ring, table.rows * table.columns);
  std::vector<Word> element(ring.width());
  for (size_t column = 0; column < table.columns; ++column) {
    const Terms& terms = polynomials.members[column];
    terms.support->for_each([&](size_t position, Monomial monomial) {
      terms.coefficients->load(element.data(), position);
      table.store_column(element.data(), column, box_position(monomial, strides), 1);
    });
  }
  return {ring, extent, std::move(table)};
}

/// With the copy of the points that select_columns() makes.
Method design_for(Design design, const Job& job, const Shape& shape) {
  Method method = design(job, shape.ring);
  // The first level of primes counts the box that it is given. A lone table reads it along each axis, as words.
  if (const auto depth = method.details.find("depth");
      depth != method.details.end() && std::get<std::uint64_t>(depth->second) == 0) {
    const double longest_axis = std::ranges::max(job.extent.degrees) + 1.0;
    method.cost.bytes += (job.box_bytes() + longest_axis * job.words() * sizeof(Word)) * shape.ring.degree();
  }
  const size_t used = job.extent.variables();
  if (used < shape.variables()) method.cost.point_bytes += used * shape.ring.element_bytes();
  return method;
}

class Tree final : public Prepared {
 public:
  Tree(Design design, const Polynomials& polynomials, const Shape& shape, const Job& job, Witness witness)
      : method_(design_for(design, job, shape)), used_(used_variables(shape.degrees())) {
    const double room = job.settings.memory - method_.cost.peak_bytes(job.points);
    context_ = {job.settings, job.settings.reuse != Reuse::none && method_.cost.kept_bytes <= 0.75 * room,
                std::move(witness)};
    root_ = method_.make(box_of(polynomials, shape.degrees(), job.extent), context_);
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    // An Evaluator may be given more points than it was planned for.
    const double bytes = method_.cost.peak_bytes(points.rows) + (context_.keeps_tables ? method_.cost.kept_bytes : 0);
    check_memory("evaluating at " + std::to_string(points.rows) + " points at once", bytes, context_.settings.memory);
    Census census;
    if (points.rows > 0) {
      values = used_.size() == points.columns ? root_->evaluate(points, census)
                                              : root_->evaluate(select_columns(points, used_), census);
    }
    Details details = method_.details;
    details.insert({{"primes", census.primes},
                    {"largest_prime", census.largest_prime},
                    {"tables", census.tables},
                    {"table_cells", census.table_cells},
                    {"tables_kept", std::uint64_t{context_.keeps_tables}}});
    return details;
  }

 private:
  Method method_;
  std::vector<size_t> used_;
  Context context_;
  OwnedStage root_;
};

}  // namespace

Method too_deep() { return {{"the limit on Options::depth is " + std::to_string(max_depth)}}; }

Estimate estimate_method(Design design, const Shape& shape, const Settings& settings) {
  const Job job = job_of(shape, settings);
  if (const double bytes = job.box_bytes() * shape.ring.degree(); bytes > 0x1p50) {
    const std::string size = std::isfinite(bytes) ? describe_bytes(bytes) : "over 10^308 bytes";
    return {0, 0, "it stores a coefficient for every monomial within the degrees, which needs " + size + " of memory"};
  }
  Cost cost = design_for(design, job, shape).cost;
  const Costs& unit = costs(settings.isa);
  const double bytes = cost.peak_bytes(job.points);
  if (!std::isfinite(bytes)) return {0, 0, "its tables need over 10^308 bytes of memory"};
  // Passing the memory limit is the better reason, and the planner gives it with the size.
  if (bytes > settings.memory) cost.refusal.clear();
  return {cost.seconds + shape.terms() * unit.prepared_term + job.points * cost.point_bytes * unit.fresh_byte, bytes,
          cost.refusal};
}

std::unique_ptr<Prepared> prepare_method(Design design, const Polynomials& polynomials, size_t points,
                                         const Settings& settings, Witness witness) {
  const Shape shape = Shape::of(polynomials, points);
  return std::make_unique<Tree>(design, polynomials, shape, job_of(shape, settings), std::move(witness));
}

}  // namespace mpeval::multimodular
