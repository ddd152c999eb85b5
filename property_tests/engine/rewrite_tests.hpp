#pragma once

#include "engine/catalog.hpp"
#include "engine/far_terms.hpp"
#include "engine/job.hpp"
#include "engine/panels.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

inline std::uint64_t detail(const Details& details, const std::string& name) {
  return details.contains(name) ? std::get<std::uint64_t>(details.at(name)) : 0;
}

/// Leaves the last call's values in the table, as a worker's next batch finds them.
inline Details evaluate_twice(const Plan& plan, const Polynomials& f, const Table& points, Table& values) {
  const auto prepared = plan.prepare(f);
  prepared->evaluate(points, values, 1);
  return prepared->evaluate(points, values, 2);
}

TEST(Rewrites, PanelsSumToThePolynomials) {
  const Coverage::Kinds kinds{"box", "trimmed", "sparse"};
  Coverage coverage;
  check_property([&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const size_t variables = draw(1, 4);
    const std::uint64_t degree = std::array{1500, 45, 14, 8}[variables - 1] + draw(0, 3);
    const size_t kind = draw(0, 2);
    RandomPolynomial shape{std::vector(variables, degree)};
    if (kind == 1) shape.total_degree = degree + degree / 4;
    if (kind == 2) shape = {std::vector(variables, max_exponent >> draw(0, 50)), {}, 300};
    Polynomials f = draw_polynomials(spec, variables, {.terms = 30});
    const Terms large = Internals::core(Polynomial::random(ring, shape, 1)).members[0];
    f.members.insert(f.members.begin() + draw(0, f.members.size()), large);
    const Table points = draw_points(spec, variables, {.points = 2});
    RC_LOG() << describe(ring, f) << "; " << points.rows << " points\n";

    const Algorithm& algorithm = find_algorithm(draw(0, 1) == 0 ? "horner" : "direct");
    const Shape job = Shape::of(f, points.rows);
    Settings settings{draw_level(), 2};
    settings.memory = algorithm.plan(job, settings).estimate.bytes * draw(4, 9) / 8;
    const Plan plan = plan_in_panels(algorithm, job, settings);
    if (!plan.estimate.refusal.empty() || plan.estimate.bytes > settings.memory) return;
    Table values(spec, points.rows, f.members.size());
    if (detail(evaluate_twice(plan, f, points, values), "panels") > f.members.size())
      coverage.add("panels", kinds[static_cast<size_t>(large.support->kind())]);
    RC_ASSERT(values == reference::evaluate(f, points));
  });
  coverage.expect("panels", kinds);
}

TEST(Rewrites, FarTermsSumToThePolynomials) {
  Coverage coverage;
  check_property([&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const std::vector<std::string> names{"x", "y"};
    std::ostringstream text;
    text << Polynomial::random(ring, {{draw(8, 12), draw(8, 12)}}, 1).with_names(names);
    const std::string dense = text.str().substr(0, text.str().size() - 1);
    const std::string far = "x^" + std::to_string(draw(0, 5)) + "*y^" + std::to_string(max_exponent >> draw(0, 55));
    const bool is_apart = draw(0, 1) == 0;
    const Polynomials f =
        Internals::core(Polynomial::parse(ring, "x*y, " + far + (is_apart ? ", " : " + ") + dense, {names}));
    const Table points = draw_points(spec, 2, {.points = 9});
    const Planner planner{Shape::of(f, points.rows), {draw_level(), 2}};
    const Schedule apart = with_far_terms_apart({.plan = {{.seconds = 1e9}}}, planner, f);
    if (!apart.plan.prepare) return;
    Table values(spec, points.rows, f.members.size());
    RC_ASSERT(detail(evaluate_twice(apart.plan, f, points, values), "far_terms") >= 1U);
    RC_ASSERT(values == reference::evaluate(f, points));
    coverage.add("far terms", is_apart ? "polynomial" : "term");
  });
  coverage.expect("far terms", {"polynomial", "term"});
}

TEST(Rewrites, AGridIsListedABatchAtATime) {
  const Ring ring = Ring::parse("257");
  const Polynomial f = Polynomial::random(ring, {.degrees = {2, 3}, .polynomials = 2}, 1);
  for (const Grid& grid : {Grid::all(ring, 2), Grid::all(ring, 2).trimmed(400)}) {
    const Values values = evaluate(f, grid, {.algorithm = "horner", .threads = 2, .verify = Verify::sample});
    EXPECT_GT(detail(values.statistics().details, "point_batches"), 2);
    EXPECT_EQ(values.to_array(), evaluate(f, grid.points(), {.algorithm = "direct"}).to_array());
  }
}

}  // namespace mpeval::testing
