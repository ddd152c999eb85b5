#include <utility>

#include "api/arrays.hpp"
#include "formats/text_writer.hpp"

namespace mpeval {

Values Internals::values(const Ring& ring, Table table, Statistics statistics) {
  return Values(std::make_shared<const Values::Data>(Values::Data{ring, std::move(table), std::move(statistics)}));
}

Values::Values(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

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
  std::vector<std::uint64_t> shape{rows()};
  if (columns() != 1) shape.push_back(columns());
  save_table(file, ring(), data_->table, shape, {}, elements);
}

std::ostream& operator<<(std::ostream& out, const Values& values) {
  values.write(out);
  return out;
}

}  // namespace mpeval
