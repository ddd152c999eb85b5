#include <utility>

#include "algebra/grids/columns.hpp"
#include "api/arrays.hpp"
#include "api/sources.hpp"
#include "formats/tables/text_writer.hpp"

namespace mpeval {

Values Internals::values(const Ring& ring, Table table, Statistics statistics) {
  return Values(std::make_shared<const Values::Data>(Values::Data{ring, std::move(table), std::move(statistics)}));
}

Values::Values(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Values Values::read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options) {
  PointsSource source(Input::open(file), ring, hints_from(options.variables), options);
  return Internals::values(ring, source.read(first_numbers(source.columns())), {});
}

Values Values::from_array(const Ring& ring, size_t columns, std::span<const std::uint64_t> values, size_t words) {
  ElementArray cells = unpack_array(ring, values, words);
  if (columns == 0 || cells.size() % columns != 0) {
    throw InputError("there are " + count_of(cells.size(), "value") + " for rows of " + count_of(columns, "column"));
  }
  Table table;
  table.rows = cells.size() / columns;
  table.columns = columns;
  table.cells = std::move(cells);
  return Internals::values(ring, std::move(table), {});
}

Values Values::with_points(const Points& points) const {
  if (points.ring() != ring() || points.size() != rows()) {
    throw InputError("the values need a point over " + ring().name() + " for each of their " + count_of(rows(), "row"));
  }
  const size_t variables = points.variables();
  check_room(ring(), static_cast<double>(rows()) * (2 * (variables + columns())), "the points and values");
  Table table(Internals::core(ring()), rows(), variables + columns());
  std::vector<Word> line(table.columns * table.cells.width());
  for (size_t row = 0; row < rows(); ++row) {
    Internals::core(points).cells.load(line.data(), row * variables, variables);
    data_->table.cells.load(&line[variables * table.cells.width()], row * columns(), columns());
    table.cells.store(line.data(), row * table.columns, table.columns);
  }
  return Internals::values(ring(), std::move(table), statistics());
}

std::optional<Values> Values::without_points(const Points& points) const {
  if (points.ring() != ring() || points.size() != rows() || points.variables() >= columns() ||
      select_columns(data_->table, first_numbers(points.variables())) != Internals::core(points)) {
    return std::nullopt;
  }
  std::vector<size_t> rest = first_numbers(columns());
  rest.erase(rest.begin(), rest.begin() + points.variables());
  return Internals::values(ring(), select_columns(data_->table, rest), statistics());
}

const Ring& Values::ring() const { return data_->ring; }
size_t Values::rows() const { return data_->table.rows; }
size_t Values::columns() const { return data_->table.columns; }
const Statistics& Values::statistics() const { return data_->statistics; }
std::vector<std::uint64_t> Values::to_array() const { return pack_array(ring(), data_->table.cells); }

std::string Values::text(size_t row, size_t column, Elements elements) const {
  if (row >= rows() || column >= columns()) {
    throw InputError("there is no value in row " + std::to_string(row) + " and column " + std::to_string(column));
  }
  const ElementCodec& codec = Internals::codec(ring());
  Element value(codec.width());
  data_->table.load_column(value.data(), column, row, 1);
  std::string shown;
  codec.append(shown, value.data(), elements);
  return shown;
}

void Values::write(std::ostream& out, Elements elements) const {
  write_table(stream_sink(out), data_->table, {}, Internals::codec(ring()), elements);
}

void Values::save(const std::filesystem::path& file, Elements elements) const {
  save_table(file, ring(), data_->table, values_shape(rows(), columns()), {}, elements);
}

std::ostream& operator<<(std::ostream& out, const Values& values) {
  values.write(out);
  return out;
}

}  // namespace mpeval
