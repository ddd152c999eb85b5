#include "api/arrays.hpp"

#include <algorithm>

#include "core/checkpoint.hpp"
#include "formats/limits.hpp"
#include "formats/names.hpp"
#include "formats/npy/npy.hpp"
#include "formats/tables/text_writer.hpp"

namespace mpeval {
size_t count_integers(std::span<const std::uint64_t> integers, size_t words) {
  if (words != 0 && integers.size() % words == 0) return integers.size() / words;
  throw InputError("an array of " + count_of(integers.size(), "word") + " cannot hold integers of " +
                   count_of(words, "word"));
}

ElementArray unpack_array(const Ring& ring, std::span<const std::uint64_t> integers, size_t words) {
  const ElementCodec& codec = Internals::codec(ring);
  const size_t size = count_integers(integers, words);
  const auto reduced = [&](Word word) { return word <= codec.largest_packed(); };
  if (words == 1 && codec.is_own_packing() && std::ranges::all_of(integers, reduced)) {
    return ElementArray::from_words(codec.ring(), integers.data(), size);
  }
  ElementArray array(codec.ring(), size);
  Element element(codec.width());
  for (size_t i = 0; i < size; ++i) {
    checkpoint_at_step(i, term_work * codec.width());
    if (!codec.unpack(element.data(), integers.subspan(i * words, words))) {
      throw InputError(codec.not_packed("entry " + std::to_string(i)));
    }
    array.store(element.data(), i);
  }
  return array;
}

std::vector<std::uint64_t> pack_array(const Ring& ring, const ElementArray& array) {
  const ElementCodec& codec = Internals::codec(ring);
  std::vector<std::uint64_t> packed(array.size() * codec.packed_words());
  if (codec.is_own_packing()) {
    array.load(packed.data(), 0, array.size());
    return packed;
  }
  Element element(codec.width());
  for (size_t i = 0; i < array.size(); ++i) {
    checkpoint_at_step(i, term_work * codec.width());
    array.load(element.data(), i);
    codec.pack(&packed[i * codec.packed_words()], element.data());
  }
  return packed;
}

void check_destination(const Ring& ring, const std::filesystem::path& file) {
  if (names_npy(file)) check_fits_npy(Internals::codec(ring), {file.native()});
  check_writable(file);
}

void save_table(const std::filesystem::path& file, const Ring& ring, const Table& table,
                const std::vector<std::uint64_t>& shape, const std::vector<std::string>& header, Elements elements) {
  check_destination(ring, file);
  write_file(file, [&](const Sink& sink) {
    if (!names_npy(file)) return write_table(sink, table, header, Internals::codec(ring), elements);
    sink(make_npy_header(shape));
    write_npy_items(sink, table.cells, Internals::codec(ring));
  });
}

void check_names_for(const Ring& ring, const std::vector<std::string>& names, size_t variables) {
  if (names.size() != variables) {
    throw InputError("there are " + count_of(variables, "variable") + " and " + count_of(names.size(), "name"));
  }
  check_names(names, Internals::core(ring).generator);
}

void check_variable_count(size_t variables) {
  if (variables == 0) throw InputError("there must be at least one variable");
  if (variables > limits::variables) throw LimitError("there are more variables than the limit of 2^20");
}

}  // namespace mpeval
