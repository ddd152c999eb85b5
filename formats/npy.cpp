#include "formats/npy.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <sstream>
#include <type_traits>
#include <utility>

#include "core/algorithm.hpp"

namespace mpeval {
namespace {

static_assert(std::endian::native == std::endian::little, "items are copied as they lie");

constexpr size_t chunk_words = 1 << 14;

/// Walks a Fortran-ordered array, whose first axis is fastest, a run along that axis at a time.
class Transposer {
 public:
  explicit Transposer(std::vector<std::uint64_t> shape)
      : shape_(std::move(shape)), strides_(shape_.size(), 1), index_(shape_.size()) {
    for (size_t axis = shape_.size(); axis-- > 1;) strides_[axis - 1] = strides_[axis] * shape_[axis];
  }

  void store(ElementArray& array, const Word* words, size_t count) {
    while (count > 0) {
      const size_t run = std::min<size_t>(count, shape_[0] - index_[0]);
      array.store(words, start_ + index_[0] * strides_[0], run, strides_[0]);
      words += run * array.width();
      count -= run;
      if ((index_[0] += run) < shape_[0]) continue;
      index_[0] = 0;
      for (size_t axis = 1; axis < shape_.size(); ++axis) {
        start_ += strides_[axis];
        if (++index_[axis] < shape_[axis]) break;
        start_ -= std::exchange(index_[axis], 0) * strides_[axis];
      }
    }
  }

 private:
  std::vector<std::uint64_t> shape_;
  std::vector<size_t> strides_;
  std::vector<size_t> index_;
  size_t start_ = 0;
};

template <class Item>
void widen(Word* out, const char* bytes, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    Item item;
    std::memcpy(&item, bytes + i * sizeof(Item), sizeof(Item));
    out[i] = static_cast<std::conditional_t<std::is_signed_v<Item>, std::int64_t, Word>>(item);
  }
}

double half_to_double(Word bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const double magnitude =
      exponent == 31 ? NAN : std::ldexp((bits & 1023) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return (bits >> 15) != 0 ? -magnitude : magnitude;
}

/// Turns chunks of a file's bytes into elements.
class Converter {
 public:
  Converter(const NpyHeader& header, const ElementCodec& codec, Place place, size_t capacity)
      : header_(header), codec_(codec), place_(place), integers_(capacity), elements_(capacity * codec.width()) {}

  const Word* convert(char* bytes, size_t count) {
    const size_t size = header_.item_bytes;
    for (size_t i = 0; header_.big_endian && i < count; ++i) std::reverse(bytes + i * size, bytes + (i + 1) * size);
    Word* integers = integers_.data();
    const bool extend = header_.kind == 'i';
    if (size == 1) (extend ? widen<std::int8_t> : widen<std::uint8_t>)(integers, bytes, count);
    if (size == 2) (extend ? widen<std::int16_t> : widen<std::uint16_t>)(integers, bytes, count);
    if (size == 4) (extend ? widen<std::int32_t> : widen<std::uint32_t>)(integers, bytes, count);
    if (size == 8) widen<Word>(integers, bytes, count);
    for (size_t i = 0; header_.kind == 'f' && i < count; ++i) integers[i] = float_to_integer(integers[i]);

    const bool is_signed = extend || header_.kind == 'f';
    const Word largest = std::min(codec_.largest_packed(), is_signed ? too_many / 2 : too_many);
    if (codec_.is_own_packing()) {
      for (size_t i = 0; i < count; ++i) {
        if (integers[i] > largest) reduce(&integers[i], integers[i], is_signed);
      }
      return integers;
    }
    for (size_t i = 0; i < count; ++i) reduce(&elements_[i * codec_.width()], integers[i], is_signed);
    return elements_.data();
  }

 private:
  /// Past its significand's range, a float may be another integer rounded.
  Word float_to_integer(Word bits) const {
    const size_t size = header_.item_bytes;
    const double value = size == 8   ? std::bit_cast<double>(bits)
                         : size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                     : half_to_double(bits);
    const int precision = size == 8 ? 53 : size == 4 ? 24 : 11;
    const bool in_range = std::abs(value) <= static_cast<double>(Word{1} << precision);
    if (in_range && static_cast<double>(static_cast<std::int64_t>(value)) == value)
      return static_cast<std::int64_t>(value);
    std::ostringstream shown;
    shown.precision(17);
    shown << value;
    place_.fail("the float " + shown.str() +
                (in_range || !std::isfinite(value)
                     ? " is not an integer"
                     : " is above 2^" + std::to_string(precision) + ", so it may have been rounded; save integers"));
  }

  /// In characteristic 2, a negative integer may also be the bits of a packed one that overflowed its type.
  void reduce(Word* out, Word integer, bool is_signed) const {
    const bool negative = is_signed && static_cast<std::int64_t>(integer) < 0;
    const Word magnitude = negative ? -integer : integer;
    const RingSpec& ring = codec_.ring();
    const bool doubtful = negative && ring.is_extension() && (ring.is_binary() || magnitude > codec_.largest_digit());
    if (doubtful || !codec_.unpack(out, {&magnitude, 1})) {
      place_.fail(
          codec_.not_packed(negative ? std::to_string(static_cast<std::int64_t>(integer)) : std::to_string(integer)));
    }
    if (negative) codec_.arithmetic().negate(out, out, 1);
  }

  const NpyHeader& header_;
  const ElementCodec& codec_;
  Place place_;
  std::vector<Word> integers_;
  std::vector<Word> elements_;
};

void check_memory(double items, const ReadContext& context, Place place) {
  const double bytes = items * context.codec.ring().element_bytes();
  if (bytes <= context.memory) return;
  place.refuse("the array takes " + describe_bytes(bytes) + " of memory, and the limit is " +
               describe_bytes(context.memory));
}

}  // namespace

ElementArray read_npy_items(Input& input, const NpyHeader& header, const ReadContext& context) {
  const size_t size = header.size();
  check_memory(size, context, input.place());
  ElementArray array(context.codec.ring(), size);
  const size_t capacity = std::min(size, ceil_divide(chunk_words, array.width()));
  Converter converter(header, context.codec, input.place(), capacity);
  const bool transposed = header.fortran_order && header.shape.size() > 1;
  Transposer transposer(header.shape);
  std::vector<char> bytes(capacity * header.item_bytes);
  for (size_t done = 0; done < size; done += capacity) {
    const size_t count = std::min(capacity, size - done);
    if (input.read(bytes.data(), count * header.item_bytes) < count * header.item_bytes) {
      input.place().fail("the file is cut short of its shape " + shape_text(header.shape));
    }
    const Word* words = converter.convert(bytes.data(), count);
    if (transposed) {
      transposer.store(array, words, count);
    } else {
      array.store(words, done, count);
    }
  }
  if (char extra = 0; input.read(&extra, 1) != 0) input.place().fail("the file holds more than one array");
  return array;
}

Polynomials read_npy_polynomials(Input& input, const NpyHeader& header, bool stacked, const ReadContext& context) {
  if (header.size() == 0) input.place().fail("the shape " + shape_text(header.shape) + " holds no coefficient");
  std::vector<std::uint64_t> degrees;
  for (size_t axis = stacked ? 1 : 0; axis < header.shape.size(); ++axis) degrees.push_back(header.shape[axis] - 1);
  if (degrees.empty()) degrees.push_back(0);
  const auto support = std::make_shared<const Support>(Support::box(std::move(degrees)));
  const RingSpec& ring = context.codec.ring();
  ElementArray all = read_npy_items(input, header, context);
  if (all.size() == support->size()) return {ring, {Terms(support, std::move(all))}};

  Polynomials polynomials{ring, {}};
  const size_t capacity = ceil_divide(chunk_words, all.width());
  std::vector<Word> words(capacity * all.width());
  for (size_t first = 0; first < all.size(); first += support->size()) {
    ElementArray own(ring, support->size());
    for (size_t done = 0; done < own.size(); done += capacity) {
      const size_t count = std::min(capacity, own.size() - done);
      all.load(words.data(), first + done, count);
      own.store(words.data(), done, count);
    }
    polynomials.members.emplace_back(support, std::move(own));
  }
  return polynomials;
}

void check_fits_npy(const ElementCodec& codec, Place place) {
  if (codec.packed_words() > 1)
    place.fail(".npy holds 64 bits an item, and this ring's elements take more; write text");
}

void write_npy_items(const Sink& sink, const ElementArray& array, const ElementCodec& codec) {
  const size_t capacity = std::min(array.size(), chunk_words);
  std::vector<Word> words(capacity * array.width());
  std::vector<Word> packed(codec.is_own_packing() ? 0 : capacity);
  for (size_t done = 0; done < array.size(); done += capacity) {
    const size_t count = std::min(capacity, array.size() - done);
    array.load(words.data(), done, count);
    for (size_t i = 0; i < count && !packed.empty(); ++i) codec.pack(&packed[i], &words[i * array.width()]);
    sink({reinterpret_cast<const char*>(packed.empty() ? words.data() : packed.data()), count * sizeof(Word)});
  }
}

void write_npy_polynomials(const Sink& sink, const Polynomials& polynomials, const ReadContext& context, Place place) {
  const std::vector<std::uint64_t> degrees = Shape::of(polynomials, 0).degrees();
  const size_t count = polynomials.members.size();
  constexpr size_t most_axes = 64;
  if (degrees.size() + (count > 1 ? 1 : 0) > most_axes) place.refuse("NumPy's limit is 64 axes; write text");
  check_memory(static_cast<double>(box_size(degrees)) * count, context, place);
  std::vector<std::uint64_t> shape(count > 1 ? 1 : 0, count);
  for (const std::uint64_t degree : degrees) shape.push_back(degree + 1);
  sink(make_npy_header(shape));

  const std::vector<size_t> strides = box_strides(degrees);
  Element coefficient(context.codec.width());
  for (const Terms& terms : polynomials.members) {
    if (terms.support->size() == box_size(degrees)) {
      write_npy_items(sink, *terms.coefficients, context.codec);
      continue;
    }
    ElementArray box = ElementArray::zeros(polynomials.ring, box_size(degrees));
    terms.support->for_each([&](size_t position, Monomial monomial) {
      terms.coefficients->load(coefficient.data(), position);
      box.store(coefficient.data(), box_position(monomial, strides));
    });
    write_npy_items(sink, box, context.codec);
  }
}

}  // namespace mpeval
