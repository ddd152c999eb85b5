#include <utility>

#include "api/arrays.hpp"
#include "formats/place.hpp"
#include "formats/tables/text_writer.hpp"

namespace mpeval {

Points Internals::points(const Ring& ring, Table table, std::vector<std::string> names) {
  using Data = Points::Data;
  return Points(
      std::make_shared<const Data>(Data{ring, std::make_shared<const Table>(std::move(table)), std::move(names)}));
}

Points::Points(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Points Points::from_array(const Ring& ring, size_t variables, std::span<const std::uint64_t> coordinates,
                          size_t words) {
  check_variable_count(variables);
  Table table;
  table.cells = unpack_array(ring, coordinates, words);
  if (table.cells.size() % variables != 0) {
    throw InputError("there are " + count_of(table.cells.size(), "coordinate") + " for points in " +
                     count_of(variables, "variable"));
  }
  table.rows = table.cells.size() / variables;
  table.columns = variables;
  return Internals::points(ring, std::move(table));
}

Points Points::with_names(std::vector<std::string> names) const {
  check_names_for(ring(), names, variables());
  return Points(std::make_shared<const Data>(Data{ring(), data_->table, std::move(names)}));
}

const Ring& Points::ring() const { return data_->ring; }
size_t Points::size() const { return data_->table->rows; }
size_t Points::variables() const { return data_->table->columns; }
const std::vector<std::string>& Points::names() const { return data_->names; }
std::vector<std::uint64_t> Points::to_array() const { return pack_array(ring(), data_->table->cells); }

void Points::write(std::ostream& out, Elements elements) const {
  write_table(stream_sink(out), *data_->table, names(), Internals::codec(ring()), elements);
}

void Points::save(const std::filesystem::path& file, Elements elements) const {
  save_table(file, ring(), *data_->table, {size(), variables()}, names(), elements);
}

std::ostream& operator<<(std::ostream& out, const Points& points) {
  points.write(out);
  return out;
}

}  // namespace mpeval
