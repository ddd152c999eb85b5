#include "algorithms/bgkm/bgkm.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "algebra/univariate/element_index.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/cost.hpp"
#include "algorithms/bgkm/level.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval::bgkm {
namespace {

/// Writes each f as the sum of the a^u f_u, for the ring's generator a and f_u over the common subfield, and returns
/// the boxes of the f_u over the grid's field.
ElementArray component_boxes(const Tower& tower, const std::vector<FieldOver>& fields, const Polynomials& polynomials) {
  const Phase phase("components");
  constexpr size_t run = 256;
  const RingSpec& field = fields.back().spec();
  const DigitMap split = fields.front().split_into(fields.back());
  const std::vector<size_t> strides = box_strides(Shape::of(polynomials, 0).degrees());
  const size_t lanes = tower.table_shape().lanes;
  ElementArray boxes = ElementArray::zeros(field, box_size(tower.degrees) * lanes);
  ElementList coefficients(run * polynomials.ring.width());
  ElementList parts(run * split.outputs() * field.width());
  size_t lane = 0;
  for (const Terms& f : polynomials.members) {
    size_t count = 0;
    f.support->for_each([&](size_t term, Monomial monomial) {
      if (term % run == 0) {
        count = std::min(run, f.coefficients->size() - term);
        f.coefficients->load(coefficients.data(), term, count);
        split.apply(parts.data(), coefficients.data(), count);
      }
      const size_t first = box_position(monomial, strides) * lanes + lane;
      for (size_t u = 0; u < split.outputs(); ++u)
        boxes.store(&parts[(u * count + term % run) * field.width()], first + u);
    });
    lane += split.outputs();
  }
  return boxes;
}

/// The table on the grid, and the levels that lead down to it.
class Tabulated final : public Prepared {
 public:
  Tabulated(Tower tower, const Polynomials& polynomials, const Settings& settings)
      : tower_(std::move(tower)),
        settings_(settings),
        fields_(in_phase("fields", [&] { return make_fields(tower_, polynomials.ring, settings.isa); })),
        lanes_(tower_.table_shape().lanes),
        table_(fields_.back().ring(), component_boxes(tower_, fields_, polynomials), tower_.table_shape(),
               first_elements(*fields_.back().ring(), fields_.back().ring()->size()), settings.threads) {
    const Phase phase("weights");
    for (size_t i = 0; i < tower_.levels(); ++i) levels_.emplace_back(tower_, fields_, i);
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    const Phase phase("interpolation");
    const Arithmetic& ring = *fields_[0].ring();
    const size_t batch = batch_size(tower_, points.rows, settings_);
    run_parallel(threads, ceil_divide(points.rows, batch), [&](Tasks& tasks) {
      std::vector<Scratch> scratch;
      scratch.reserve(levels_.size());
      for (const Level& level : levels_) scratch.push_back({Level::Curves(level)});
      Buffer<Word> coordinates(tower_.variables.size() * batch * ring.width());
      while (const auto task = tasks.next()) {
        const size_t first = *task * batch;
        const size_t count = std::min(batch, points.rows - first);
        const size_t row = count * ring.width();
        for (size_t v = 0; v < tower_.variables.size(); ++v)
          points.load_column(&coordinates[v * row], tower_.variables[v], first, count);
        Word* parts = descend(scratch, 0, coordinates.data(), count);
        for (size_t f = 0; f < values.columns; ++f, parts += tower_.components() * row) {
          for (size_t u = tower_.components() - 1; u-- > 0;) {
            Word* sum = parts + u * row;
            ring.multiply_add(sum, sum + row, single(fields_[0].generator()), each(sum), count);
          }
          values.store_column(parts, f, first, count);
        }
      }
    });
    return details(batch);
  }

 private:
  /// A thread's space at one level.
  struct Scratch {
    Level::Curves curves;
    Buffer<Word> places = {};
    Buffer<Word> on_curves = {};
    Buffer<Word> results = {};
  };

  /// Takes points of field i, a row per variable. Returns a row for each of the level's derivatives of each lane.
  Word* descend(std::vector<Scratch>& scratch, size_t i, const Word* points, size_t count) const {
    const Level& level = levels_[i];
    Level::Curves& curves = scratch[i].curves;
    const size_t visited = level.nodes() * count;
    const size_t row = count * fields_[i].ring()->width();
    const size_t long_row = visited * fields_[i + 1].ring()->width();
    Word* results = scratch[i].results.reserve(level.orders().size() * lanes_ * row);

    curves.draw(points, count);
    const Word* values = i + 1 == levels_.size() ? look_up(scratch[i], visited) : recurse(scratch, i, visited);
    for (size_t order = 0; order < level.orders().size(); ++order) {
      for (size_t lane = 0; lane < lanes_; ++lane) {
        const Word* jets = curves.differentiate(order, values + lane * long_row, lanes_);
        curves.interpolate(results + (order * lanes_ + lane) * row, jets);
      }
    }
    return results;
  }

  /// The derivatives at the `count` points on the last level's curves.
  const Word* look_up(Scratch& own, size_t count) const {
    const Arithmetic& field = *fields_.back().ring();
    Word* cells = own.places.reserve(count);
    std::fill_n(cells, count, 0);
    for (size_t v = 0; v < tower_.variables.size(); ++v)
      append_coordinate(field, tower_.p, cells, own.curves.coordinate(v), count);
    table_.read(own.on_curves.reserve(table_.entries() * count * field.width()), {cells, count});
    return own.on_curves.data();
  }

  /// The same for an earlier level i. Each point goes down once, or their number would grow with every level.
  const Word* recurse(std::vector<Scratch>& scratch, size_t i, size_t count) const {
    const size_t width = fields_[i + 1].ring()->width();
    const size_t variables = tower_.variables.size();
    Scratch& own = scratch[i];
    Word* places = own.places.reserve(count);
    ElementList point(std::max<size_t>(variables, 1) * width);
    ElementIndex distinct(point.size());
    for (size_t j = 0; j < count; ++j) {
      for (size_t v = 0; v < variables; ++v)
        std::copy_n(own.curves.coordinate(v) + j * width, width, &point[v * width]);
      places[j] = distinct.insert(point.data());
    }
    const size_t row = distinct.size() * width;
    ElementList points(variables * row);
    for (size_t v = 0; v < variables; ++v)
      copy_rows(&points[v * row], width, distinct[0] + v * width, point.size(), distinct.size(), width);

    const Word* values = descend(scratch, i + 1, points.data(), distinct.size());
    const size_t rows = levels_[i + 1].orders().size() * lanes_;
    Word* out = own.on_curves.reserve(rows * count * width);
    for (size_t k = 0; k < rows; ++k, values += row, out += count * width) {
      for (size_t word = 0; word < width; ++word) {
        for (size_t j = 0; j < count; ++j) out[j * width + word] = values[places[j] * width + word];
      }
    }
    return own.on_curves.data();
  }

  Details details(size_t batch) const {
    std::string names = tower_.field_name(tower_.field_degrees[0]);
    for (size_t i = 0; i < tower_.levels(); ++i) names += ", " + tower_.field_name(tower_.field_degrees[i + 1]);
    const char* origin = tower_.curve_degree == 1 ? " (as published)" : " (our extension)";
    return {{"fields", names},
            {"curves", tower_.field_name(tower_.curve_degree) + origin},
            {"multiplicity", tower_.multiplicity},
            {"derivatives", table_.orders().size()},
            {"table_cells", table_.cells()},
            {"table_bytes", table_.bytes()},
            {"cells_per_point", tower_.cells_per_point()},
            {"batch", batch}};
  }

  Tower tower_;
  Settings settings_;
  std::vector<FieldOver> fields_;
  size_t lanes_;
  DerivativeTable table_;
  std::vector<Level> levels_;
};

/// The forms of the algorithm, in the catalog's order.
struct Form {
  std::string_view name;
  std::string_view cost;
  Version version;
};

constexpr std::array<Form, 4> forms{{
    {"bgkm-curves",
     "a table on a small field's grid, then reads per point linear in the total degree",
     {.allows_subfield = true}},
    {"bgkm-paper-curves", "as bgkm-curves, but always with curves over the prime field", {}},
    {"bgkm-derivatives", "as bgkm-paper-curves, with derivatives on a smaller grid", {.uses_derivatives = true}},
    {"bgkm-descent",
     "as bgkm-derivatives, through a chain of fields to a still smaller grid",
     {.uses_derivatives = true, .depth = 1}},
}};

/// The form that descends takes its depth from the settings.
Version version_of(const Form& form, const Settings& settings) {
  Version version = form.version;
  if (version.depth != 0) version.depth = settings.depth.value_or(version.depth);
  return version;
}

template <size_t Number>
Algorithm entry() {
  const auto plan = [](const Shape& shape, const Settings& settings) {
    const Choice choice = choose_tower(version_of(forms[Number], settings), shape, settings);
    return Plan{choice.estimate, [=](const Polynomials& f) { return prepare(choice.tower, f, settings); }};
  };
  std::vector<std::string> phases{"fields", "components", "tables", "weights", "curves", "interpolation"};
  if (forms[Number].version.uses_derivatives) phases.insert(phases.end() - 1, "chain_rule");
  return {.name = forms[Number].name,
          .rings = "fields of small characteristic",
          .cost = forms[Number].cost,
          .plan = plan,
          .options = {.depth = forms[Number].version.depth != 0},
          .phases = std::move(phases)};
}

}  // namespace

std::unique_ptr<Prepared> prepare(Tower tower, const Polynomials& polynomials, const Settings& settings) {
  return std::make_unique<Tabulated>(std::move(tower), polynomials, settings);
}

std::optional<Version> find_version(std::string_view name, const Settings& settings) {
  const auto* form = std::ranges::find(forms, name, &Form::name);
  return form == forms.end() ? std::nullopt : std::optional(version_of(*form, settings));
}

Algorithm curves() { return entry<0>(); }
Algorithm paper_curves() { return entry<1>(); }
Algorithm derivatives() { return entry<2>(); }
Algorithm descent() { return entry<3>(); }

}  // namespace mpeval::bgkm
