#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algebra/expansion/sparse_sum.hpp"
#include "algebra/rings/integers.hpp"
#include "api/arrays.hpp"
#include "core/checkpoint.hpp"
#include "core/hash.hpp"
#include "core/ntl_lock.hpp"
#include "formats/place.hpp"

namespace mpeval {
namespace {

/// A counter through a mixing function, with rejection for ranges. The standard distributions differ between libraries.
class Generator {
 public:
  /// `stream` keeps points and polynomials of the same seed apart.
  Generator(std::uint64_t seed, Word stream) : state_(scramble(scramble(seed) + stream)) {}

  Word next() { return scramble(state_ += 0x9e3779b97f4a7c15); }

  Word up_to(Word largest) {
    const Word mask = largest == 0 ? 0 : ~Word{0} >> std::countl_zero(largest);
    for (;;) {
      if (const Word word = next() & mask; word <= largest) return word;
    }
  }

  void up_to(Word* out, const std::vector<Word>& largest) {
    const std::span<Word> words(out, largest.size());
    do {
      for (Word& word : words.first(words.size() - 1)) word = next();
      words.back() = up_to(largest.back());
    } while (std::lexicographical_compare(largest.rbegin(), largest.rend(), words.rbegin(), words.rend()));
  }

  ElementArray elements(const ElementCodec& codec, size_t count) {
    const RingSpec& ring = codec.ring();
    const std::vector<Word> largest = [&] {
      const NtlLock lock;
      return to_words((ring.is_binary() ? codec.order() : codec.characteristic()) - 1);
    }();
    ElementArray array(ring, count);
    constexpr size_t chunk = 1024;
    std::vector<Word> words(chunk * codec.width());
    for (size_t done = 0; done < count; done += chunk) {
      const size_t size = std::min(chunk, count - done);
      for (size_t at = 0; at < size * codec.width(); at += largest.size()) up_to(&words[at], largest);
      array.store(words.data(), done, size);
      checkpoint(words.size());
    }
    return array;
  }

 private:
  Word state_;
};

/// Spends the total degree on the variables in a random order, so that every draw lies within it.
void draw_monomial(std::vector<Power>& powers, std::vector<size_t>& order, const Support& bounds,
                   const std::vector<std::uint64_t>& degrees, Generator& generator) {
  powers.clear();
  std::uint64_t left = bounds.total_degree();
  const bool is_trimmed = bounds.kind() == Support::Kind::trimmed;
  for (size_t i = 0; i < order.size() && left > 0; ++i) {
    std::swap(order[i], order[i + generator.up_to(order.size() - 1 - i)]);
    const std::uint64_t exponent = generator.up_to(std::min(degrees[order[i]], left));
    if (exponent != 0) powers.push_back({order[i], exponent});
    if (is_trimmed) left -= exponent;
  }
  std::ranges::sort(powers, {}, &Power::variable);
}

Support draw_support(const Support& bounds, std::uint64_t terms, Generator& generator) {
  if (terms > bounds.size()) {
    throw InputError("only " + count_of(bounds.size(), "monomial") +
                     " lie within these degrees, fewer than RandomPolynomial::terms");
  }
  MonomialList chosen;
  // Drawing until enough are distinct would take long if few are left, so a small support is walked instead.
  if (bounds.size() / 64 <= terms) {
    bounds.for_each([&](size_t position, Monomial monomial) {
      if (generator.up_to(bounds.size() - position - 1) < terms - chosen.size()) chosen.push_back(monomial);
    });
    return Support::sparse(bounds.variables(), std::move(chosen));
  }
  const std::vector<std::uint64_t> degrees = bounds.degrees();
  MonomialIndex drawn;
  std::vector<size_t> order(bounds.variables());
  for (size_t v = 0; v < order.size(); ++v) order[v] = v;
  for (std::vector<Power> powers; drawn.size() < terms; drawn.insert(powers))
    draw_monomial(powers, order, bounds, degrees, generator);
  std::vector<Monomial> sorted(terms);
  for (size_t i = 0; i < terms; ++i) sorted[i] = drawn.monomials()[i];
  std::ranges::sort(sorted, precedes);
  for (const Monomial monomial : sorted) chosen.push_back(monomial);
  return Support::sparse(bounds.variables(), std::move(chosen));
}

}  // namespace

std::shared_ptr<const Support> bounding_support(const RandomPolynomial& shape) {
  check_variable_count(shape.degrees.size());
  if (shape.polynomials == 0) throw InputError("there must be at least one polynomial");
  if (std::ranges::max(shape.degrees) > max_exponent) refuse_exponent();
  return std::make_shared<const Support>(Support::trimmed(shape.degrees, shape.total_degree.value_or(too_many)));
}

Polynomial Polynomial::random(const Ring& ring, const RandomPolynomial& shape, std::uint64_t seed) {
  const std::shared_ptr<const Support> bounds = bounding_support(shape);
  const double element_bytes = Internals::core(ring).element_bytes();
  const double powers = std::min<double>(bounds->variables(), bounds->total_degree());
  const double each = shape.terms ? *shape.terms * (1 + 48 * (powers + 1) / element_bytes) : bounds->size();
  check_room(ring, (each + 256 / element_bytes) * shape.polynomials, "the terms");

  Generator generator(seed, 1);
  Polynomials polynomials{Internals::core(ring), {}};
  while (polynomials.members.size() < shape.polynomials) {
    const auto support =
        shape.terms ? std::make_shared<const Support>(draw_support(*bounds, *shape.terms, generator)) : bounds;
    polynomials.members.emplace_back(support, generator.elements(Internals::codec(ring), support->size()));
  }
  return Internals::polynomial(ring, std::move(polynomials));
}

Points Points::random(const Ring& ring, size_t variables, size_t count, std::uint64_t seed) {
  check_variable_count(variables);
  check_room(ring, static_cast<double>(count) * variables, "the points");
  Table table;
  table.rows = count;
  table.columns = variables;
  table.cells = Generator(seed, 2).elements(Internals::codec(ring), count * variables);
  return Internals::points(ring, std::move(table));
}

}  // namespace mpeval
