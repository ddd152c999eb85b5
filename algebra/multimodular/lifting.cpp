#include "algebra/multimodular/lifting.hpp"

#include <cmath>
#include <utility>

#include "algebra/rings/integers.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/phases.hpp"

namespace mpeval::multimodular {
namespace {

/// Z/2^(64 words).
RingSpec integers_of(size_t words) {
  RingSpec ring{std::vector<Word>(words + 1)};
  ring.characteristic.back() = 1;
  return ring;
}

class Substitution final : public Stage {
 public:
  Substitution(const Box& f, const LiftedValues& values, const Context& context, const IntegerMaker& make)
      : ring_(f.ring),
        arithmetic_(make_arithmetic(ring_, context.settings.isa)),
        threads_(context.settings.threads),
        slot_(values.slot_bits()),
        length_(values.length),
        integers_(integers_of(values.packed_words(ring_))),
        inner_(make({integers_, f.extent, substitute(f.coefficients)}, values.integer_bits(ring_))) {}

  Table evaluate(const Table& points, Counts& counts) const override {
    const Table packed = inner_->evaluate(substitute(points), counts);
    Table values(ring_, packed.rows, packed.columns);
    for_batches(values.cells.size(), batch, threads_, [&]() -> BatchWork {
      return [&](size_t first, size_t count) {
        const size_t width = packed.cells.width();
        std::vector<Word> words(count * width);
        std::vector<Word> elements(count * ring_.width());
        packed.cells.load(words.data(), first, count);
        project(elements.data(), ring_, *arithmetic_, count, length_, [&](size_t i, size_t t) {
          const size_t low = t * slot_ / 64;
          const size_t high = ceil_divide((t + 1) * slot_, 64);
          return NTL::trunc_ZZ(to_integer({&words[i * width + low], high - low}) >> (t * slot_ % 64), slot_);
        });
        values.cells.store(elements.data(), first, count);
      };
    });
    return values;
  }

 private:
  Table substitute(const Table& elements) const {
    Table result(integers_, elements.rows, elements.columns);
    std::vector<NTL::ZZ> digits;
    std::vector<Word> words(integers_.width());
    const NtlLock lock;
    NTL::ZZ sum;
    for (size_t i = 0; i < elements.cells.size(); ++i) {
      lift(digits, ring_, elements.cells, i);
      checkpoint(digits.size() * words.size());
      sum = 0;
      for (size_t v = digits.size(); v-- > 0;) (sum <<= slot_) += digits[v];
      to_words(words, sum);
      result.cells.store(words.data(), i);
    }
    return result;
  }

  RingSpec ring_;
  SharedArithmetic arithmetic_;
  unsigned threads_;
  size_t slot_;
  size_t length_;
  /// Z/2^(64 w), in which every value is exact.
  RingSpec integers_;
  OwnedStage inner_;
};

}  // namespace

LiftedValues::LiftedValues(const RingSpec& ring, const Extent& extent)
    : length((ring.degree() - 1.0) * (extent.total_degree + 1.0) + 1) {
  const double digit_sum = std::log2(ring.degree()) + residue_bits(ring.characteristic);
  bits = extent.value_bits(digit_sum, digit_sum);
}

void lift(std::vector<NTL::ZZ>& digits, const RingSpec& ring, const ElementArray& elements, size_t index) {
  std::vector<Word> words(elements.width());
  elements.load(words.data(), index);
  digits.resize(ring.degree());
  const size_t size = ring.digit_words();
  for (size_t v = 0; v < digits.size(); ++v) {
    if (ring.is_binary()) {
      digits[v] = static_cast<long>(words[v / 64] >> v % 64 & 1);
    } else {
      digits[v] = to_integer({&words[v * size], size});
    }
  }
}

void project(Word* out, const RingSpec& ring, const Arithmetic& arithmetic, size_t n, size_t length,
             const std::function<NTL::ZZ(size_t i, size_t t)>& coefficient) {
  const Phase phase("projection");
  const NtlLock lock;
  const NTL::ZZ r = to_integer(ring.characteristic);
  const size_t width = ring.width();
  const size_t size = ring.digit_words();
  // Where E is linear, the values are constants and z is never used.
  std::vector<Word> z(width);
  if (ring.degree() > 1) z[ring.is_binary() ? 0 : size] = ring.is_binary() ? 2 : 1;
  std::vector<Word> constants(n * width);
  std::fill_n(out, n * width, 0);
  for (size_t t = length; t-- > 0;) {
    for (size_t i = 0; i < n; ++i) to_words({&constants[i * width], size}, coefficient(i, t) % r);
    arithmetic.multiply_add(out, out, single(z.data()), each(constants.data()), n);
  }
}

OwnedStage over_integers(Box f, const Context& context, const IntegerMaker& make) {
  const LiftedValues values(f.ring, f.extent);
  if (!f.ring.is_extension()) return make(std::move(f), values.bits);
  return std::make_unique<Substitution>(f, values, context, make);
}

}  // namespace mpeval::multimodular
