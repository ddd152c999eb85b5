#include "formats/npy/npy_header.hpp"

#include <algorithm>
#include <bit>

#include "core/sizes.hpp"
#include "formats/characters.hpp"
#include "formats/text/numbers.hpp"

namespace mpeval {
namespace {

constexpr size_t npos = std::string_view::npos;

std::string take_bytes(Input& input, size_t count) {
  std::string bytes(count, '\0');
  if (input.read(bytes.data(), count) < count) input.place().fail("this .npy file ends within its header");
  return bytes;
}

/// What follows a key in the header's dictionary.
std::string_view value_of(std::string_view dictionary, std::string_view key, Place place) {
  const size_t found = dictionary.find(key);
  const size_t colon = found == npos ? npos : dictionary.find(':', found);
  if (colon == npos) place.fail("the .npy header has no " + quote(key));
  return trim(dictionary.substr(colon + 1));
}

void read_type(std::string_view value, NpyHeader& header, Place place) {
  if (value.starts_with('[')) place.fail("this .npy file holds records; save a plain array of integers");
  const std::string_view type = value.empty() ? value : value.substr(1, value.find(value[0], 1) - 1);
  if (type == "|O") place.fail("this .npy file holds Python objects; write integers beyond 64 bits as text");
  header.big_endian = type.starts_with('>');
  header.kind = byte_at(type, 1);
  header.item_bytes = static_cast<unsigned char>(byte_at(type, 2) - '0');
  const size_t least = header.kind == 'f' ? 2 : 1;
  const size_t most = header.kind == 'b' ? 1 : 8;
  if (type.size() != 3 || type.find_first_of("<>|=") != 0 || std::string_view("uifb").find(header.kind) == npos ||
      !std::has_single_bit(header.item_bytes) || header.item_bytes < least || header.item_bytes > most) {
    place.fail("the dtype " + quote(type) + " is not read; use integers or floats of up to 64 bits");
  }
}

std::vector<std::uint64_t> read_shape(std::string_view value, Place place) {
  if (!value.starts_with('(') || value.find(')') == npos) place.fail("the .npy header's shape is no tuple");
  std::vector<std::uint64_t> shape;
  for (value = trim(value.substr(1, value.find(')') - 1)); !value.empty();) {
    std::string_view length = value.substr(0, value.find(','));
    value = trim(value.substr(std::min(length.size() + 1, value.size())));
    length = trim(length);
    if (length.ends_with('L')) length.remove_suffix(1);
    if (!read_small_number(length, shape.emplace_back())) place.fail("the .npy header has the length " + quote(length));
  }
  return shape;
}

}  // namespace

std::uint64_t NpyHeader::size() const {
  std::uint64_t items = 1;
  for (const std::uint64_t length : shape) items = saturating_multiply(items, length);
  return items;
}

std::string shape_text(const std::vector<std::uint64_t>& shape) {
  std::string text;
  for (const std::uint64_t length : shape) text += (text.empty() ? "" : ", ") + std::to_string(length);
  return '(' + text + (shape.size() == 1 ? ",)" : ")");
}

void check_npy_length(const Input& input, const NpyHeader& header) {
  const std::optional<std::uint64_t> present = input.remaining();
  const std::uint64_t needed = saturating_multiply(header.size(), header.item_bytes);
  if (present && *present != needed) {
    input.place().fail(std::string(*present < needed ? "the file is cut short" : "the file holds more than one array") +
                       ": the shape " + shape_text(header.shape) + " takes " + std::to_string(needed) +
                       " bytes, and there are " + std::to_string(*present));
  }
}

NpyHeader read_npy_header(Input& input) {
  const Place place = input.place();
  const int version = static_cast<unsigned char>(take_bytes(input, npy_magic.size() + 2)[npy_magic.size()]);
  if (version < 1 || version > 3) place.fail("version " + std::to_string(version) + " of .npy is not read");
  size_t length = 0;
  for (size_t shift = 0; const char byte : take_bytes(input, version == 1 ? 2 : 4)) {
    length |= size_t{static_cast<unsigned char>(byte)} << 8 * shift++;
  }
  if (length > 1 << 20) place.fail("the .npy header is longer than the limit of 1 MiB");
  const std::string dictionary = take_bytes(input, length);

  NpyHeader header;
  read_type(value_of(dictionary, "descr", place), header, place);
  const std::string_view order = value_of(dictionary, "fortran_order", place);
  header.fortran_order = order.starts_with("True");
  if (!header.fortran_order && !order.starts_with("False")) place.fail("the .npy header has no valid fortran_order");
  header.shape = read_shape(value_of(dictionary, "shape", place), place);
  check_npy_length(input, header);
  return header;
}

std::string make_npy_header(const std::vector<std::uint64_t>& shape) {
  std::string dictionary = "{'descr': '<u8', 'fortran_order': False, 'shape': " + shape_text(shape) + ", }";
  constexpr size_t preamble = 10;
  dictionary.resize(round_up(preamble + dictionary.size() + 1, 64) - preamble - 1, ' ');
  dictionary += '\n';
  const size_t length = dictionary.size();
  return std::string(npy_magic) + '\1' + '\0' + static_cast<char>(length) + static_cast<char>(length >> 8) + dictionary;
}

}  // namespace mpeval
