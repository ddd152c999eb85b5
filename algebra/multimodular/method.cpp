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

class PreparedMethod final : public Prepared {
 public:
  PreparedMethod(Method method, std::vector<size_t> used, Context context, Box f)
      : method_(std::move(method)),
        used_(std::move(used)),
        context_(std::move(context)),
        root_(method_.make(std::move(f), context_)) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    // An Evaluator may be given more points than it was planned for.
    const double bytes = method_.cost.peak_bytes(points.rows) + (context_.keeps_tables ? method_.cost.kept_bytes : 0);
    check_memory("evaluating at " + std::to_string(points.rows) + " points at once", bytes, context_.settings.memory);
    Counts counts;
    if (points.rows > 0) {
      values = used_.size() == points.columns ? root_->evaluate(points, counts)
                                              : root_->evaluate(select_columns(points, used_), counts);
    }
    counts.add_step("primes", method_.cost.has_primes);
    Details details = method_.details;
    if (const std::string skipped = counts.skipped_steps(); !skipped.empty()) details["skipped"] = skipped;
    details.insert({{"primes", counts.primes},
                    {"largest_prime", counts.largest_prime},
                    {"tables", counts.tables},
                    {"table_cells", counts.table_cells},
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

Plan plan_method(Design design, const Shape& shape, const Settings& settings, const ResidueObserver& observer) {
  const std::vector<std::uint64_t> degrees = shape.degrees();
  const std::vector<size_t> used = used_variables(degrees);
  Extent extent{.total_degree = shape.total_degree()};
  for (const size_t v : used) extent.degrees.push_back(degrees[v]);
  const Problem problem{extent, residue_bits(shape.ring.characteristic), static_cast<double>(shape.supports.size()),
                        static_cast<double>(shape.points), settings};
  const double box_bytes = problem.box_bytes() * shape.ring.degree();
  if (box_bytes > largest_array_bytes) {
    const std::string size = std::isfinite(box_bytes) ? describe_bytes(box_bytes) : "over 10^308 bytes";
    return Plan::refused("it stores a coefficient for every monomial within the degrees, which needs " + size +
                         " of memory");
  }

  Method method = design(problem, shape.ring);
  Cost& cost = method.cost;
  if (!cost.has_primes) {
    // A lone table is made from the box itself, and is the only one to keep.
    cost.bytes += box_bytes;
    cost.kept_bytes = 0;
  }
  // The points are copied without the variables that are not used.
  if (used.size() < shape.variables()) cost.point_bytes += used.size() * shape.ring.element_bytes();
  const double bytes = cost.peak_bytes(problem.points);
  if (!std::isfinite(bytes)) return Plan::refused("its tables need over 10^308 bytes of memory");

  constexpr double kept_share = 0.75;  // Of the free memory.
  const bool keeps_tables =
      settings.reuse != Reuse::none && cost.kept_bytes <= kept_share * (settings.memory - bytes - shape.value_bytes());
  const Costs& unit = costs(settings.isa);
  const double seconds =
      cost.seconds + shape.terms() * unit.prepared_term + problem.points * cost.point_bytes * unit.fresh_byte;
  // Passing the memory limit is the better reason for a refusal, and the planner gives it with the size.
  return {{seconds, bytes + (keeps_tables ? cost.kept_bytes : 0), bytes > settings.memory ? "" : cost.refusal},
          [=](const Polynomials& f) {
            return std::make_unique<PreparedMethod>(method, used, Context{settings, keeps_tables, observer},
                                                    box_of(f, degrees, extent));
          }};
}

}  // namespace mpeval::multimodular
