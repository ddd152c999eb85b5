#include <algorithm>
#include <mutex>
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

/// Points of one of the tower's fields.
struct PointList {
  size_t size;
  /// Writes one coordinate of `count` points from `first` on.
  std::function<void(Word* out, size_t variable, size_t first, size_t count)> load;
};

/// The points of a field between the ring and the grid, each once, and the derivatives there.
struct Merged {
  ElementIndex points;
  CellArray derivatives = {};

  PointList list(size_t width, size_t point_words) const {
    return {points.size(), [=, this](Word* out, size_t variable, size_t first, size_t count) {
              copy_rows(out, width, points[first] + variable * width, point_words, count, width);
            }};
  }
};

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
    const size_t group = group_size(tower_, points.rows);
    std::uint64_t merged_points = 0;
    for (size_t start = 0; start < points.rows; start += group) {
      const PointList list{std::min(group, points.rows - start), [&](Word* out, size_t v, size_t first, size_t count) {
                             points.load_column(out, tower_.variables[v], start + first, count);
                           }};
      std::optional<Merged> below = descend(0, list, threads, merged_points);
      for_each_batch(0, list, threads, [&](Batch& batch) {
        add_components(values, start + batch.first, interpolate(0, batch, below), batch.count);
      });
    }
    return details(points.rows, group, merged_points);
  }

 private:
  /// Some points of a level with their curves, and a thread's space for them.
  struct Batch {
    Level::Curves curves;
    size_t first = 0;
    size_t count = 0;
    Buffer<Word> tuples = {};
    Buffer<Word> places = {};
    Buffer<Word> on_curves = {};
    Buffer<Word> results = {};
  };

  size_t width(size_t i) const { return fields_[i].ring()->width(); }
  /// Of a point of field i. A constant has no variables, and its one point is a zero.
  size_t point_words(size_t i) const { return std::max<size_t>(tower_.variables.size(), 1) * width(i); }

  /// Algorithm 5 below level i: the points on the curves through `points`, and the derivatives at each of them. Empty
  /// at the last level, whose curves lie in the table.
  std::optional<Merged> descend(size_t i, const PointList& points, unsigned threads, std::uint64_t& total) const {
    if (i + 1 == levels_.size()) return std::nullopt;
    Merged next{merge_curves(i, points, threads)};
    total += next.points.size();
    const PointList list = next.list(width(i + 1), point_words(i + 1));
    const std::optional<Merged> below = descend(i + 1, list, threads, total);
    next.derivatives =
        CellArray(width(i + 1), fields_[i + 1].spec().word_bytes(), list.size, levels_[i + 1].orders().size() * lanes_);
    for_each_batch(i + 1, list, threads, [&](Batch& batch) {
      next.derivatives.write(interpolate(i + 1, batch, below), batch.first, batch.count);
    });
    return next;
  }

  /// The union of the curves' points. To keep each curve too would take far more memory than to draw it again.
  ElementIndex merge_curves(size_t i, const PointList& points, unsigned threads) const {
    ElementIndex merged(point_words(i + 1));
    std::mutex mutex;
    for_each_batch(i, points, threads, [&](Batch& batch) {
      const Word* tuples = points_on_curves(i, batch);
      const std::scoped_lock lock(mutex);
      for (size_t j = 0; j < levels_[i].nodes() * batch.count; ++j) merged.insert(tuples + j * point_words(i + 1));
    });
    return merged;
  }

  /// Draws the curves through the points of field i, and passes them on a batch at a time.
  void for_each_batch(size_t i, const PointList& points, unsigned threads,
                      const std::function<void(Batch&)>& visit) const {
    const size_t size = batch_size(tower_, i, points.size, settings_);
    run_parallel(threads, ceil_divide(points.size, size), [&](Tasks& tasks) {
      Batch batch{Level::Curves(levels_[i])};
      Buffer<Word> coordinates(tower_.variables.size() * size * width(i));
      while (const auto task = tasks.next()) {
        batch.first = *task * size;
        batch.count = std::min(size, points.size - batch.first);
        for (size_t v = 0; v < tower_.variables.size(); ++v)
          points.load(&coordinates[v * batch.count * width(i)], v, batch.first, batch.count);
        batch.curves.draw(coordinates.data(), batch.count);
        visit(batch);
      }
    });
  }

  /// Each with its coordinates side by side.
  const Word* points_on_curves(size_t i, Batch& batch) const {
    const size_t count = levels_[i].nodes() * batch.count;
    const size_t words = point_words(i + 1);
    Word* tuples = batch.tuples.reserve(count * words);
    if (tower_.variables.empty()) std::fill_n(tuples, count * words, 0);
    for (size_t v = 0; v < tower_.variables.size(); ++v)
      copy_rows(tuples + v * width(i + 1), words, batch.curves.coordinate(v), width(i + 1), count, width(i + 1));
    return tuples;
  }

  /// The derivatives at the points on the curves, from `below` or else from the table.
  const Word* look_up(size_t i, Batch& batch, const std::optional<Merged>& below) const {
    const size_t count = levels_[i].nodes() * batch.count;
    Word* places = batch.places.reserve(count);
    Word* out =
        batch.on_curves.reserve((below ? below->derivatives.entries() : table_.entries()) * count * width(i + 1));
    if (below) {
      const Word* tuples = points_on_curves(i, batch);
      for (size_t j = 0; j < count; ++j) places[j] = below->points.find(tuples + j * point_words(i + 1));
      below->derivatives.read(out, {places, count});
      return out;
    }
    std::fill_n(places, count, 0);
    for (size_t v = 0; v < tower_.variables.size(); ++v)
      append_coordinate(*fields_.back().ring(), tower_.p, places, batch.curves.coordinate(v), count);
    table_.read(out, {places, count});
    return out;
  }

  /// Returns a row for each of the level's derivatives of each lane, at the batch's points.
  Word* interpolate(size_t i, Batch& batch, const std::optional<Merged>& below) const {
    const Level& level = levels_[i];
    const size_t row = batch.count * width(i);
    const size_t long_row = level.nodes() * batch.count * width(i + 1);
    const Word* values = look_up(i, batch, below);
    Word* results = batch.results.reserve(level.orders().size() * lanes_ * row);
    batch.curves.multiply_displacements();
    for (size_t order = 0; order < level.orders().size(); ++order) {
      for (size_t lane = 0; lane < lanes_; ++lane) {
        const Word* jets = batch.curves.differentiate(order, values + lane * long_row, lanes_);
        batch.curves.interpolate(results + (order * lanes_ + lane) * row, jets);
      }
    }
    return results;
  }

  /// Undoes component_boxes() on the values, by Horner's rule in the ring's generator.
  void add_components(Table& values, size_t first, Word* parts, size_t count) const {
    const size_t row = count * width(0);
    for (size_t f = 0; f < values.columns; ++f, parts += tower_.components() * row) {
      for (size_t u = tower_.components() - 1; u-- > 0;) {
        Word* sum = parts + u * row;
        fields_[0].ring()->multiply_add(sum, sum + row, single(fields_[0].generator()), each(sum), count);
      }
      values.store_column(parts, f, first, count);
    }
  }

  Details details(size_t points, size_t group, std::uint64_t merged_points) const {
    std::string names = tower_.field_name(tower_.field_degrees[0]);
    for (size_t i = 0; i < tower_.levels(); ++i) names += ", " + tower_.field_name(tower_.field_degrees[i + 1]);
    const char* origin = tower_.curve_degree == 1 ? " (as published)" : " (our extension)";
    Details made{{"fields", names},
                 {"curves", tower_.field_name(tower_.curve_degree) + origin},
                 {"multiplicity", tower_.multiplicity},
                 {"derivatives", table_.orders().size()},
                 {"table_cells", table_.cells()},
                 {"table_bytes", table_.bytes()},
                 {"cells_per_point", tower_.cells_per_point()},
                 {"batch", batch_size(tower_, 0, group, settings_)}};
    if (levels_.size() > 1) made["merged_points"] = merged_points;
    if (levels_.size() > 1) made["groups"] = ceil_divide(points, group);
    return made;
  }

  Tower tower_;
  Settings settings_;
  std::vector<FieldOver> fields_;
  size_t lanes_;
  DerivativeTable table_;
  std::vector<Level> levels_;
};

}  // namespace

std::unique_ptr<Prepared> prepare(Tower tower, const Polynomials& polynomials, const Settings& settings) {
  return std::make_unique<Tabulated>(std::move(tower), polynomials, settings);
}

}  // namespace mpeval::bgkm
