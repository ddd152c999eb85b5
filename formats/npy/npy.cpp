#include "formats/npy/npy.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <sstream>
#include <utility>

#include "core/algorithm.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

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

double half_to_double(Word bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const double magnitude =
      exponent == 31 ? NAN : std::ldexp((bits & 1023) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return (bits >> 15) != 0 ? -magnitude : magnitude;
}

/// An integer above `largest` sets the top bit of itself or of the difference. Unlike a comparison of words, this
/// takes vectors on every x86-64 processor.
bool may_exceed(const Word* integers, size_t count, Word largest) {
  Word bits = 0;
  for (size_t i = 0; i < count; ++i) bits |= integers[i] | (largest - integers[i]);
  return bits >> 63 != 0;
}

/// Turns chunks of a file's bytes into elements.
class Converter {
 public:
  Converter(const NpyHeader& header, const ElementCodec& codec, Place place, size_t capacity)
      : header_(header),
        codec_(codec),
        place_(place),
        narrow_(header.item_bytes < sizeof(Word) ? capacity * header.item_bytes : 0),
        integers_(capacity),
        elements_(codec.is_own_packing() ? 0 : capacity * codec.width()) {}

  /// Where the next chunk goes. Items of a word's size are converted where they lie.
  char* bytes() { return narrow_.size() != 0 ? narrow_.data() : reinterpret_cast<char*>(integers_.data()); }

  const Word* convert(size_t count) {
    const size_t size = header_.item_bytes;
    char* items = bytes();
    for (size_t i = 0; header_.big_endian && i < count; ++i) std::reverse(items + i * size, items + (i + 1) * size);
    Word* integers = integers_.data();
    const bool extend = header_.kind == 'i';
    if (size < sizeof(Word)) widen(integers, items, size, extend, count);
    for (size_t i = 0; header_.kind == 'b' && i < count; ++i) integers[i] = integers[i] != 0 ? 1 : 0;
    for (size_t i = 0; header_.kind == 'f' && i < count; ++i) integers[i] = float_to_integer(integers[i]);

    const bool is_signed = extend || header_.kind == 'f';
    const Word largest = std::min(codec_.largest_packed(), is_signed ? too_many / 2 : too_many);
    if (codec_.is_own_packing()) {
      if (!may_exceed(integers, count, largest)) return integers;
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
  Buffer<char> narrow_;
  Buffer<Word> integers_;
  Buffer<Word> elements_;
};

class NpyRows final : public StoredRows {
 public:
  NpyRows(Input input, NpyHeader header, std::vector<size_t> columns, const ElementCodec& codec)
      : input_(std::move(input)), header_(std::move(header)), columns_(std::move(columns)), codec_(codec) {
    is_whole_ = columns_.size() == header_.shape[1];
    for (size_t i = 0; i < columns_.size(); ++i) is_whole_ = is_whole_ && columns_[i] == i;
  }

  std::uint64_t rows() const override { return header_.shape[0]; }
  size_t columns() const override { return std::max<size_t>(columns_.size(), 1); }

  void load(Table& table, size_t place, std::uint64_t first, size_t count) const override {
    const size_t width = codec_.width();
    const size_t run = header_.fortran_order ? 1 : header_.shape[1];
    const size_t capacity = std::min(count, ceil_divide(chunk_words, run * width));
    Converter converter(header_, codec_, input_.place(), capacity * run);
    const auto read = [&](std::uint64_t item, size_t items) {
      input_.read_at(item * header_.item_bytes, converter.bytes(), items * header_.item_bytes);
      return converter.convert(items);
    };
    std::vector<Word> chosen(is_whole_ ? 0 : capacity * columns() * width);
    for (size_t done = 0; done < count; done += capacity) {
      const size_t size = std::min(capacity, count - done);
      if (header_.fortran_order && !columns_.empty()) {
        for (size_t i = 0; i < columns_.size(); ++i) {
          table.store_column(read(columns_[i] * rows() + first + done, size), i, place + done, size);
        }
        continue;
      }
      const Word* words = read((first + done) * run, size * run);
      for (size_t row = 0; row < size && !is_whole_; ++row) {
        for (size_t i = 0; i < columns_.size(); ++i) {
          std::copy_n(words + (row * run + columns_[i]) * width, width, &chosen[(row * columns() + i) * width]);
        }
      }
      table.cells.store(is_whole_ ? words : chosen.data(), (place + done) * columns(), size * columns());
    }
  }

 private:
  Input input_;
  NpyHeader header_;
  std::vector<size_t> columns_;
  const ElementCodec& codec_;
  /// Whether the columns are all of the file's, in order.
  bool is_whole_ = false;
};

/// A thread's share spans whole huge pages, since most of the time goes to their first use.
void read_in_parallel(ElementArray& array, Input& input, const NpyHeader& header, size_t capacity,
                      const ReadContext& context) {
  input.settle({}, 0);
  check_npy_length(input, header);
  const size_t share = ceil_divide(size_t{1} << 22, array.width() * array.word_bytes());
  run_parallel(context.threads, ceil_divide(array.size(), share), [&](Tasks& tasks) {
    Converter converter(header, context.codec, input.place(), capacity);
    while (const auto task = tasks.next()) {
      const size_t end = std::min(array.size(), (*task + 1) * share);
      for (size_t done = *task * share; done < end; done += capacity) {
        const size_t count = std::min(capacity, end - done);
        input.read_at(done * header.item_bytes, converter.bytes(), count * header.item_bytes);
        array.store(converter.convert(count), done, count);
      }
    }
  });
}

}  // namespace

void check_npy_memory(double items, const ReadContext& context, Place place) {
  const double bytes = items * context.codec.ring().element_bytes();
  if (bytes <= context.memory) return;
  place.refuse("the array takes " + describe_bytes(bytes) + " of memory, and the limit is " +
               describe_bytes(context.memory));
}

ElementArray read_npy_items(Input& input, const NpyHeader& header, const ReadContext& context) {
  const size_t size = header.size();
  check_npy_memory(size, context, input.place());
  ElementArray array(context.codec.ring(), size);
  const size_t capacity = std::min(size, ceil_divide(chunk_words, array.width()));
  const bool transposed = header.fortran_order && header.shape.size() > 1;
  if (!transposed && input.remaining()) {
    read_in_parallel(array, input, header, capacity, context);
    return array;
  }
  Converter converter(header, context.codec, input.place(), capacity);
  Transposer transposer(header.shape);
  for (size_t done = 0; done < size; done += capacity) {
    const size_t count = std::min(capacity, size - done);
    if (input.read(converter.bytes(), count * header.item_bytes) < count * header.item_bytes) {
      input.place().fail("the file is cut short of its shape " + shape_text(header.shape));
    }
    const Word* words = converter.convert(count);
    if (transposed) {
      transposer.store(array, words, count);
    } else {
      array.store(words, done, count);
    }
  }
  if (char extra = 0; input.read(&extra, 1) != 0) input.place().fail("the file holds more than one array");
  return array;
}

std::unique_ptr<StoredRows> open_npy_rows(Input input, NpyHeader header, std::vector<size_t> columns, SpoolRoom room,
                                          const ElementCodec& codec) {
  input.settle(room, saturating_add(saturating_multiply(header.size(), header.item_bytes), 1));
  check_npy_length(input, header);
  return std::make_unique<NpyRows>(std::move(input), std::move(header), std::move(columns), codec);
}

Polynomials read_npy_polynomials(Input& input, const NpyHeader& header, bool stacked, const ReadContext& context) {
  if (header.size() == 0) input.place().fail("the shape " + shape_text(header.shape) + " holds no coefficient");
  std::vector<std::uint64_t> degrees;
  for (size_t axis = stacked ? 1 : 0; axis < header.shape.size(); ++axis) degrees.push_back(header.shape[axis] - 1);
  if (degrees.empty()) degrees.push_back(0);
  const auto support = std::make_shared<const Support>(Support::box(degrees));
  const RingSpec& ring = context.codec.ring();
  ElementArray all = read_npy_items(input, header, context);
  if (all.size() == support->size()) return {ring, {Terms(support, std::move(all))}};

  Polynomials polynomials{ring, {}};
  for (size_t first = 0; first < all.size(); first += support->size()) {
    polynomials.members.emplace_back(support, all.part(first, support->size()));
  }
  return polynomials;
}

void check_fits_npy(const ElementCodec& codec, Place place) {
  if (codec.packed_words() > 1)
    place.fail(".npy holds 64 bits an item, and this ring's elements take more; write text");
}

void write_npy_items(const Sink& sink, const ElementArray& array, const ElementCodec& codec) {
  const size_t capacity = std::min(array.size(), ceil_divide(2 * output_chunk / sizeof(Word), array.width()));
  Buffer<Word> words(capacity * array.width());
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
  check_npy_memory(static_cast<double>(box_size(degrees)) * count, context, place);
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
