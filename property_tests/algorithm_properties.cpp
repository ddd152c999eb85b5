#include "property_tests/algorithm_properties.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <sstream>

#include "reference/reference.hpp"

namespace mpeval::testing {
namespace {

bool is_quick(const Estimate& estimate) {
  return estimate.refusal.empty() && estimate.seconds < 0.02 && estimate.bytes < 1 << 27;
}

/// Fewer terms and points where an element is long, to keep the reference quick.
Limits limits_for(const RingSpec& ring) {
  const bool slow = ring.is_extension() || ring.width() > 1;
  return {.terms = slow ? 80U : 400U, .points = slow ? 80U : 600U};
}

/// The start of an object's text, on one line.
template <class Object>
std::string excerpt(const Object& object) {
  constexpr size_t longest = 400;
  std::ostringstream out;
  out << object;
  std::string line;
  for (const char letter : out.str().substr(0, longest)) line += letter == '\n' ? "; " : std::string(1, letter);
  return out.str().size() > longest ? line + " ..." : line.substr(0, line.size() - 2);
}

Table rows_from(const Table& table, size_t first) {
  Table rest;
  rest.rows = table.rows - first;
  rest.columns = table.columns;
  rest.cells = table.cells.part(first * table.columns, rest.rows * table.columns);
  return rest;
}

/// Fails with the job as text, and the values from the first wrong row on.
void expect_values(const Ring& ring, const Polynomials& polynomials, const Table& points, const Table& found,
                   const Table& expected) {
  if (found == expected) return;
  const size_t columns = found.columns;
  size_t row = 0;
  while (found.cells.part(row * columns, columns) == expected.cells.part(row * columns, columns)) ++row;
  const auto values = [&](const Table& table) { return excerpt(Internals::values(ring, rows_from(table, row), {})); };
  std::ostringstream text;
  text << "Wrong values, first at point " << row + 1 << " of " << points.rows << ".\n  Ring:        " << ring.name()
       << "\n  Polynomials: " << excerpt(Internals::polynomial(ring, polynomials))
       << "\n  At:          " << excerpt(Internals::points(ring, rows_from(points, row)))
       << "\n  Found:       " << values(found) << "\n  Expected:    " << values(expected);
  throw VerificationError(text.str());
}

void log_job(const Ring& ring, const Polynomials& polynomials, const Table& points) {
  RC_LOG() << describe(ring, polynomials) << "; " << points.rows << " points\n";
}

Table column_of(const RingSpec& ring, const std::vector<Word>& words) {
  Table table(ring, words.size() / ring.width(), 1);
  table.store_column(words.data(), 0, 0, table.rows);
  return table;
}

/// Row i is row rows[i] of the table, with its columns in reverse order if asked.
Table permuted(const RingSpec& ring, const Table& table, const std::vector<std::uint32_t>& rows, bool reverse) {
  Table result(ring, table.rows, table.columns);
  std::vector<Word> column(table.rows * ring.width());
  for (size_t v = 0; v < table.columns; ++v) {
    table.cells.gather(column.data(), rows, v, table.columns);
    result.store_column(column.data(), reverse ? table.columns - 1 - v : v, 0, table.rows);
  }
  return result;
}

Terms with_variables_reversed(const RingSpec& ring, const Terms& terms) {
  const size_t variables = terms.support->variables();
  MonomialList monomials;
  terms.support->for_each([&](size_t /*position*/, Monomial monomial) {
    std::vector<Power> reversed(monomial.rbegin(), monomial.rend());
    for (Power& power : reversed) power.variable = variables - 1 - power.variable;
    monomials.push_back(reversed);
  });
  return Terms::collect(ring, variables, monomials, words_of(*terms.coefficients).data());
}

}  // namespace

std::string_view AlgorithmProperties::draw_name(const Polynomials& polynomials, size_t points) const {
  std::vector<std::string_view> quick = names_;
  std::erase_if(quick, [&](auto name) { return !is_quick(estimate_of(name, Shape::of(polynomials, points))); });
  RC_PRE(!quick.empty());
  const std::string_view name = quick[draw(0, quick.size() - 1)];
  RC_LOG() << name << "\n";
  return name;
}

Trial AlgorithmProperties::agree_with_the_reference(const Observer& observer) {
  size_t cases = 0;
  const auto property = [&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const size_t variables = draw(1, draw(0, 4) == 4 ? 9 : 3);
    const Polynomials polynomials = draw_polynomials(spec, variables, limits_for(spec));
    const Table points = draw_points(spec, variables, limits_for(spec));
    const unsigned threads = draw(1, 3);
    log_job(ring, polynomials, points);
    std::optional<Table> expected;
    const Shape shape = Shape::of(polynomials, points.rows);
    ++cases;
    for (const std::string_view name : names_) {
      const Estimate estimate = estimate_of(name, shape);
      Tally& tally = tallies_[name];
      if (points.rows > 0 && shape.total_degree() > 0) {
        ++(is_quick(estimate) ? tally.run : estimate.refusal.empty() ? tally.slow : tally.refused);
      }
      if (!is_quick(estimate)) continue;
      if (observer) observer(name, spec);
      if (!expected) expected = reference::evaluate(polynomials, points);
      // A longer run takes the levels in turn, from case to case.
      std::vector<Isa> levels = vector_levels();
      if (estimate.seconds > 0.002) levels = {levels[cases % levels.size()]};
      for (const Isa level : levels) {
        RC_LOG() << name << " at " << isa_name(level) << "\n";
        expect_values(ring, polynomials, points, run(name, polynomials, points, {level, threads}), *expected);
      }
    }
  };
  return try_property(property, 4);
}

Trial AlgorithmProperties::are_linear() const {
  return try_property([&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic arithmetic = make_arithmetic(spec, supported_isa());
    const size_t variables = draw(1, 4);
    const Terms f = draw_terms(spec, variables, {.terms = 2000});
    const size_t size = f.support->size();
    const std::vector<Word> g = draw_source(spec).words(size);
    const std::vector<Word> c = draw_source(spec).words(1);
    std::vector<Word> sum = words_of(*f.coefficients);
    arithmetic->multiply_add(sum.data(), sum.data(), single(c.data()), each(g.data()), size);
    const Table points = draw_points(spec, variables, {.points = 1000});
    log_job(ring, {spec, {f}}, points);
    const std::string_view name = draw_name({spec, {f}}, points.rows);
    const auto polynomial = [&](const std::vector<Word>& words) {
      return Polynomials{spec, {Terms(f.support, ElementArray::from_words(spec, words.data(), size))}};
    };
    const auto values = [&](const Polynomials& h) { return run(name, h, points, {supported_isa()}); };
    std::vector<Word> expected = words_of(values({spec, {f}}).cells);
    const std::vector<Word> of_g = words_of(values(polynomial(g)).cells);
    arithmetic->multiply_add(expected.data(), expected.data(), single(c.data()), each(of_g.data()), points.rows);
    expect_values(ring, polynomial(sum), points, values(polynomial(sum)), column_of(spec, expected));
  });
}

Trial AlgorithmProperties::respect_products() const {
  return try_property([&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    std::vector<std::string> names{"x", "y", "z"};
    names.resize(draw(1, 3));
    const size_t variables = names.size();
    std::string factors[2];
    for (std::string& factor : factors) {
      const Terms terms = draw_terms(spec, variables, {.terms = 30, .huge_exponents = false});
      std::ostringstream text;
      text << Internals::polynomial(ring, {spec, {terms}}, names);
      factor = "(" + text.str().substr(0, text.str().size() - 1) + ")";
    }
    const Polynomial parsed =
        Polynomial::parse(ring, factors[0] + ", " + factors[1] + ", " + factors[0] + "*" + factors[1], {names});
    const Polynomials& all = Internals::core(parsed);
    const Table points = draw_points(spec, variables);
    log_job(ring, all, points);
    const Table values = run(draw_name(all, points.rows), all, points, {supported_isa()});
    std::vector<Word> f(points.rows * spec.width());
    std::vector<Word> g(f.size());
    values.load_column(f.data(), 0, 0, points.rows);
    values.load_column(g.data(), 1, 0, points.rows);
    make_arithmetic(spec, supported_isa())->multiply(f.data(), f.data(), g.data(), points.rows);
    Table expected = rows_from(values, 0);
    expected.store_column(f.data(), 2, 0, points.rows);
    expect_values(ring, all, points, values, expected);
  });
}

Trial AlgorithmProperties::ignore_the_order() const {
  return try_property([&] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const size_t variables = draw(1, 4);
    const Polynomials f{spec, {draw_terms(spec, variables, {.terms = 2000})}};
    const Polynomials reversed{spec, {with_variables_reversed(spec, f.members[0])}};
    const Table points = draw_points(spec, variables, {.points = 1000});
    std::vector<std::uint32_t> rows(points.rows);
    std::iota(rows.begin(), rows.end(), 0);
    std::shuffle(rows.begin(), rows.end(), std::mt19937_64(draw(0, 1000)));
    log_job(ring, f, points);
    const std::string_view name = draw_name(f, points.rows);
    const std::string_view other = draw_name(reversed, points.rows);
    const Table moved = permuted(spec, points, rows, true);
    expect_values(ring, reversed, moved, run(other, reversed, moved, {supported_isa()}),
                  permuted(spec, run(name, f, points, {supported_isa()}), rows, false));
  });
}

std::string check_tiny_polynomials(std::string_view name) try {
  for (const std::uint64_t r : {2, 3}) {
    const Ring ring = Ring::parse(std::to_string(r));
    std::vector<std::uint64_t> coefficients;
    std::vector<std::uint64_t> coordinates;
    std::vector<std::uint64_t> expected;
    for (std::uint64_t i = 0; i < r * r * r * r; ++i) {
      coefficients.insert(coefficients.end(), {i % r, i / r % r, i / r / r % r, i / r / r / r});
    }
    for (std::uint64_t x = 0; x < r; ++x) {
      for (std::uint64_t y = 0; y < r; ++y) {
        coordinates.insert(coordinates.end(), {x, y});
        for (const std::uint64_t* c = coefficients.data(); c != std::to_address(coefficients.end()); c += 4) {
          expected.push_back((c[0] + c[1] * y + c[2] * x + c[3] * x * y) % r);
        }
      }
    }
    const Polynomial all = Polynomial::box(ring, {1, 1}, coefficients);
    const Points points = Points::from_array(ring, 2, coordinates);
    if (!estimate_of(name, Shape::of(Internals::core(all), points.size())).refusal.empty()) continue;
    expect_values(ring, Internals::core(all), Internals::core(points),
                  Internals::core(evaluate(all, points, {.algorithm = std::string(name)})),
                  Internals::core(Values::from_array(ring, all.size(), expected)));
  }
  return "";
} catch (const std::exception& error) {
  return error.what();
}

}  // namespace mpeval::testing
