#include "algorithms/amortized/division.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>
#include <span>

#include "core/checkpoint.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::amortized {
namespace {

/// So many slots are finished one by one, in runs that start at a multiple of `vector_slots`.
constexpr size_t base_slots = 64;
constexpr size_t vector_slots = 8;
/// Up to so many terms of a quotient, scaling the divisor by each beats three transforms.
constexpr size_t few_terms = 8;

std::uint64_t largest_degree(const Weight& weight, const WeightedTerms& terms) {
  std::uint64_t largest = 0;
  for (size_t i = 0; i < terms.exponents.size(); i += weight.size()) {
    largest = std::max(largest, weight.degree(&terms.exponents[i]));
  }
  if (largest > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError("amortized cannot do this job: a weighted degree passes 2^32");
  }
  return largest;
}

double packed_slots(const Weight& weight, std::uint64_t degree) {
  double slots = 1;
  for (const std::uint64_t factor : weight.factors) slots *= static_cast<std::uint64_t>(degree / factor + 1);
  return slots;
}

/// Kronecker packing of the monomials up to a degree: a *layer* of slots per degree, in which the exponents of y_2,
/// ..., y_k are the digits of a *place*. A monomial's index is additive, and increases with the weight's order.
struct Packing {
  size_t layer = 1;
  /// What each variable adds to the index.
  std::vector<size_t> steps;
  /// For each place, the least degree at which it holds a multiple of the leading monomial, and k exponents, the first
  /// of which is the degree of the others.
  std::vector<std::uint64_t> reducible_from;
  std::vector<std::uint64_t> digits;

  Packing(const Weight& weight, std::uint64_t degree, const std::uint32_t* leading) : steps(weight.size()) {
    const size_t k = weight.size();
    for (size_t i = 1; i < k; ++i) {
      steps[i] = layer;
      layer *= degree / weight.factors[i] + 1;
    }
    digits.resize(layer * k);
    reducible_from.resize(layer);
    for (size_t place = 0; place < layer; ++place) {
      std::uint64_t* own = &digits[place * k];
      bool divides = true;
      for (size_t i = k, rest = place; --i > 0; rest %= steps[i]) {
        own[i] = rest / steps[i];
        own[0] += own[i] * weight.factors[i];
        divides = divides && own[i] >= leading[i];
      }
      reducible_from[place] = divides ? own[0] + leading[0] : too_many;
    }
    for (size_t i = 0; i < k; ++i) steps[i] += layer * weight.factors[i];
  }

  size_t index(const std::uint32_t* exponents) const {
    size_t sum = 0;
    for (size_t i = 0; i < steps.size(); ++i) sum += steps[i] * exponents[i];
    return sum;
  }

  size_t top_index(const WeightedTerms& terms) const {
    size_t top = 0;
    for (size_t i = 0; i < terms.exponents.size(); i += steps.size()) top = std::max(top, index(&terms.exponents[i]));
    return top;
  }

  /// Slot t of the array is the monomial of index top - t.
  void pack(Word* slots, size_t top, const WeightedTerms& terms, size_t width) const {
    for (size_t i = 0; i < terms.coefficients.size() / width; ++i) {
      const size_t slot = top - index(&terms.exponents[i * steps.size()]);
      for (size_t word = 0; word < width; ++word) slots[slot * width + word] = terms.coefficients[i * width + word];
    }
  }

  WeightedTerms unpack(const Word* slots, size_t top, size_t width) const {
    const size_t k = steps.size();
    WeightedTerms terms;
    const Word* slot = slots + (top + 1) * width;
    for (size_t degree = 0; slot != slots; ++degree) {
      for (size_t place = 0; place < layer && slot != slots; ++place) {
        slot -= width;
        if (*slot == 0 && std::all_of(slot + 1, slot + width, std::logical_not())) continue;
        for (size_t i = 0; i < k; ++i)
          terms.exponents.push_back(i == 0 ? degree - digits[place * k] : digits[place * k + i]);
        for (size_t word = 0; word < width; ++word) terms.coefficients.push_back(slot[word]);
      }
    }
    return terms;
  }
};

}  // namespace

/// One packed division, from the highest monomial down. It is a division of power series, except that a slot joins the
/// quotient only if its monomial is a multiple of the leading one. So Newton's iteration does not apply.
class Divider::Relaxed {
 public:
  Relaxed(Divider& divider, const Packing& packing, const WeightedTerms& dividend, const WeightedTerms& divisor)
      : divider_(divider),
        field_(*divider.field_),
        width_(field_.width()),
        packing_(packing),
        top_(packing.top_index(dividend)),
        leading_(packing.index(divisor.exponents.data())),
        size_(round_up(top_ + 1, base_slots)),
        reach_(std::min(std::bit_ceil(std::max(leading_, base_slots)), std::bit_ceil(size_) / 2)) {
    const size_t divisor_slots = vector_slots + std::max(2 * reach_, leading_ + 1);
    const size_t quotient_slots = round_up(top_ - leading_ + 1, std::max(reach_, base_slots));
    const size_t zeros = (size_ + quotient_slots + divisor_slots) * width_;
    rest_ = divider.words_.reserve(zeros + reach_ * width_);
    std::fill_n(rest_, zeros, 0);
    quotient_ = rest_ + size_ * width_;
    minus_divisor_ = quotient_ + (quotient_slots + vector_slots) * width_;
    product_ = rest_ + zeros;
    packing.pack(rest_, top_, dividend, width_);
    packing.pack(minus_divisor_, leading_, divisor, width_);
    field_.negate(minus_divisor_, minus_divisor_, leading_ + 1);
  }

  WeightedTerms remainder() {
    finish(0, std::bit_ceil(size_));
    return packing_.unpack(rest_, top_, width_);
  }

 private:
  /// Requires that the slots before `first` have made their whole contribution to these.
  void finish(size_t first, size_t count) {
    if (first > top_ - leading_) return;
    if (count == base_slots) return finish_one_by_one(first);
    const size_t middle = first + count / 2;
    finish(first, count / 2);
    if (middle >= size_) return;
    subtract_across(middle, std::min(count / 2, reach_));
    finish(middle, count / 2);
  }

  void finish_one_by_one(size_t first) {
    checkpoint(base_slots);
    size_t degree = (top_ - first) / packing_.layer;
    size_t place = (top_ - first) % packing_.layer;
    const size_t end = first + base_slots;
    for (size_t slot = first; slot < std::min(end, top_ - leading_ + 1); ++slot) {
      if (degree >= packing_.reducible_from[place] && !field_.is_zero(rest_ + slot * width_)) {
        for (size_t word = slot * width_; word < (slot + 1) * width_; ++word) quotient_[word] = rest_[word];
        terms_.push_back(slot);
        subtract_multiple(slot, slot - slot % vector_slots, end);
      }
      degree -= place == 0 ? 1 : 0;
      place = (place == 0 ? packing_.layer : place) - 1;
    }
  }

  /// One term of the quotient times the divisor, on the slots from `first` to `end`.
  void subtract_multiple(size_t term, size_t first, size_t end) {
    Word* out = rest_ + first * width_;
    field_.multiply_add(out, minus_divisor_ + first * width_ - term * width_, single(quotient_ + term * width_),
                        each(out), end - first);
  }

  /// The `count` slots of the quotient before `middle` times the divisor, on as many slots from there on.
  void subtract_across(size_t middle, size_t count) {
    const std::span terms(std::ranges::lower_bound(terms_, middle - count), terms_.end());
    const size_t kept = std::min(count, size_ - middle);
    if (terms.size() <= few_terms) {
      for (const size_t term : terms) subtract_multiple(term, middle, middle + kept);
      return;
    }
    const size_t length = 2 * count;
    Transform& transform = divider_.transform(2 * reach_);
    std::optional<Spectra>& factor = divider_.factors_[std::countr_zero(length)];
    if (!factor) factor.emplace(transform, length);
    if ((transformed_lengths_ & length) == 0)
      transform.forward((*factor)[0], minus_divisor_, length, Transform::Input::full);
    transformed_lengths_ |= length;
    transform.convolve(product_, quotient_ + (middle - count) * width_, Transform::Input::half, {.b = (*factor)[0]},
                       {length, count, kept});
    field_.add(rest_ + middle * width_, rest_ + middle * width_, product_, kept);
  }

  Divider& divider_;
  const Arithmetic& field_;
  size_t width_;
  const Packing& packing_;
  /// The indices of the dividend's and the divisor's highest monomials.
  size_t top_;
  size_t leading_;
  size_t size_;
  /// A power of two. No product needs more slots of the quotient.
  size_t reach_;
  Word* rest_;
  Word* quotient_;
  /// With zeros on both sides.
  Word* minus_divisor_;
  Word* product_;
  /// The quotient's nonzero slots.
  std::vector<size_t> terms_;
  size_t transformed_lengths_ = 0;
};

void Divider::check_room(double bytes) const {
  if (bytes <= memory_) return;
  throw LimitError("amortized cannot do this job: a division needs " + describe_bytes(bytes) +
                   " of memory, and its thread's share of the limit (Options::memory) is " + describe_bytes(memory_));
}

Transform& Divider::transform(size_t length) {
  if (length > longest_) {
    backend_ = field_->transforms(length, length / 2.0);
    transform_.emplace(*backend_, 1);
    factors_.assign(std::bit_width(length), std::nullopt);
    longest_ = length;
  }
  return *transform_;  // NOLINT(bugprone-unchecked-optional-access)
}

WeightedTerms Divider::remainder(const Weight& weight, const WeightedTerms& dividend, const WeightedTerms& divisor) {
  const std::uint64_t degree = largest_degree(weight, dividend);
  check_room(4 * packed_slots(weight, degree) * sizeof(Word) * field_->width());
  const Packing packing(weight, degree, divisor.exponents.data());
  return Relaxed(*this, packing, dividend, divisor).remainder();
}

}  // namespace mpeval::amortized
