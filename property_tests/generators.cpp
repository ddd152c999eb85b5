#include "property_tests/generators.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algebra/rings/construction.hpp"
#include "algebra/rings/integers.hpp"
#include "engine/catalog.hpp"
#include "engine/job.hpp"

namespace mpeval::testing {
namespace {

Word draw_word() { return *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<Word>())); }

NTL::ZZ random_integer(std::mt19937_64& random, const NTL::ZZ& bound) {
  std::vector<Word> words(NTL::NumBits(bound) / 64 + 2);
  std::ranges::generate(words, std::ref(random));
  return to_integer(words) % bound;
}

RingSpec random_ring(Rings kind) {
  std::mt19937_64 random(draw_word());
  const bool binary = draw(0, 3) == 3;
  const NTL::ZZ half = NTL::power2_ZZ(draw(1, draw(0, 3) == 3 ? 200 : 64));
  NTL::ZZ r = binary ? NTL::ZZ(2) : half + random_integer(random, half);
  if (kind == Rings::fields || draw(0, 1) == 1) r = NTL::NextPrime(r);
  RingSpec base = integers_modulo(r);
  if (!binary && draw(0, 1) == 0) return base;
  std::vector<NTL::ZZ> digits(draw(1, binary ? 140 : 4));
  while (true) {
    for (NTL::ZZ& digit : digits) digit = random_integer(random, r);
    RingSpec ring = extend_ring(base, digits, "a");
    if (kind == Rings::all || ring.is_field) return ring;
  }
}

Support draw_sparse_support(size_t variables, const Limits& limits) {
  std::mt19937_64 random(draw_word());
  const size_t bits = draw(1, limits.huge_exponents && draw(0, 1) == 1 ? 63 : 12 / variables + 1);
  const bool wraps = bits > 13 && bits % 2 == 0;
  MonomialIndex index;
  for (size_t term = draw_size(limits.terms / (bits > 13 ? 10 : 2)); term > 0; --term) {
    std::vector<Power> monomial;
    for (size_t v = 0; v < variables; ++v) {
      std::uint64_t exponent = random() % 8 == 0 ? Word{1} << bits : random() >> (64 - bits);
      if (wraps) exponent = wrapping_exponents[random() % wrapping_exponents.size()];
      if (exponent != 0 && random() % 4 != 0) monomial.push_back({v, exponent});
    }
    index.insert(monomial);
  }
  std::vector<Monomial> sorted;
  for (size_t i = 0; i < index.size(); ++i) sorted.push_back(index.monomials()[i]);
  std::ranges::sort(sorted, precedes);
  MonomialList monomials;
  for (const Monomial monomial : sorted) monomials.push_back(monomial);
  return Support::sparse(variables, std::move(monomials));
}

Support draw_support(size_t variables, const Limits& limits) {
  const size_t kind = draw(0, 3);
  if (kind == 3) return draw_sparse_support(variables, limits);
  const bool lopsided = draw(0, 2) == 2;
  std::vector<std::uint64_t> degrees(variables);
  size_t room = limits.terms;
  for (size_t v = 0; v < variables; ++v) {
    degrees[v] = lopsided ? draw_size(room - 1) : draw(0, std::pow(limits.terms, 1.0 / variables) - 0.5);
    room = std::max<size_t>(room / (degrees[v] + 1), 1);
  }
  std::rotate(degrees.begin(), degrees.begin() + draw(0, variables - 1), degrees.end());
  if (kind == 2) return Support::trimmed(degrees, draw(0, std::ranges::max(degrees) + 2));
  return Support::box(degrees);
}

}  // namespace

size_t draw(size_t low, size_t high) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1)); }

size_t draw_size(size_t high) {
  const size_t kind = draw(0, 5);
  if (kind == 0) return draw(0, std::min<size_t>(high, 2));
  if (kind == 1) return std::min(high, (size_t{1} << draw(0, std::bit_width(high))) + draw(0, 2) - 1);
  return draw(0, high);
}

const std::vector<Ring>& edge_rings() {
  static const std::vector<Ring> rings = [] {
    std::vector<Ring> parsed;
    for (const char* name :
         {// Small moduli; then floats, 16-bit products, one limb of doubles, transforms and single channels, each at
          // its limit.
          "998244353", "2", "3", "Z/4", "Z/10", "17", "257", "65537", "Z/725", "727", "Z/8192", "Z/8193", "65521",
          "Z/65535", "Z/65536", "Z/23726567", "Z/23726568", "1073479681", "1073741789", "2013265921", "2^31-1",
          "Z/2^31", "2^31+11",
          // Halves of words, limbs of the recombination, products in doubles, and whole words.
          "2^32-5", "Z/2^32", "2^32+15", "Z/2^27", "Z/2^28", "2^50-27", "2^50+55", "Z/2^56", "2^61-1", "2^63-25",
          "Z/2^63", "2^63+29", "2^64-2^32+1", "2^64-59", "Z/(2^64-1)", "Z/2^64",
          // Several words.
          "2^64+13", "Z/10^30", "Z/(2^128-1)", "Z/2^128", "2^255-19", "2^521-1",
          // Binary extensions: bytes, one word and more, and a modulus that is reducible.
          "GF(2)[a]/(a+1)", "GF(4)", "GF(2)[a]/(a^8+a^4+a^3+a+1)", "GF(2^9)", "GF(2)[a]/(a^63+a+1)", "GF(2^64)",
          "GF(2)[a]/(a^65+a^18+1)", "GF(2)[a]/(a^128+a^7+a^2+a+1)", "GF(2)[a]/(a^163+a^7+a^6+a^3+1)", "GF(2)[a]/(a^5)",
          // Other extensions.
          "GF(9)", "GF(3^5)", "GF(7)[a]/(a+3)", "GF(998244353)[a]/(a^2-3)", "GF(2013265921)[a]/(a^4-11)",
          "GF(2^127-1)[a]/(a^2+1)", "Z/4[a]/(a^2+a+1)", "Z/6[a]/(a^3+5)", "Z/2^64[a]/(a^2)"}) {
      parsed.push_back(Ring::parse(name));
    }
    return parsed;
  }();
  return rings;
}

Ring draw_ring(Rings kind) {
  if (draw(0, 3) == 3) return Internals::ring(random_ring(kind));
  std::vector<Ring> rings = edge_rings();
  if (kind == Rings::fields) std::erase_if(rings, [](const Ring& ring) { return !ring.is_field(); });
  return rings[draw(0, rings.size() - 1)];
}

std::vector<Isa> vector_levels() {
  std::vector<Isa> levels{Isa::baseline, Isa::avx2, Isa::avx512};
  std::erase_if(levels, [](Isa level) { return level > supported_isa(); });
  return levels;
}

Source::Source(RingSpec ring, Style style, std::uint64_t seed) : ring_(std::move(ring)), style_(style), random_(seed) {}

std::vector<Word> Source::words(size_t count) {
  const NTL::ZZ r = to_integer(ring_.characteristic);
  std::vector<Word> result(count * ring_.width());
  for (size_t i = 0; i < count; ++i) {
    const Word edge = style_ == Style::edgy ? random_() % 6 : 3;
    Word* element = &result[i * ring_.width()];
    if (edge == 1) *element = 1;
    if (edge <= 1 || style_ == Style::zero) continue;
    for (size_t j = 0; j < ring_.degree(); ++j) {
      const bool largest = edge == 2 || style_ == Style::largest;
      const NTL::ZZ digit = largest ? r - 1 : style_ == Style::middle ? r / 2 : random_integer(random_, r);
      if (ring_.is_binary()) {
        element[j / 64] |= static_cast<Word>(NTL::IsOdd(digit)) << j % 64;
      } else {
        to_words({element + j * ring_.digit_words(), ring_.digit_words()}, digit);
      }
    }
  }
  return result;
}

ElementArray Source::elements(size_t count) { return ElementArray::from_words(ring_, words(count).data(), count); }

Source draw_source(const RingSpec& ring) {
  using enum Source::Style;
  constexpr Source::Style styles[] = {uniform, uniform, uniform, uniform, edgy, edgy, edgy, largest, middle, zero};
  const Source::Style style = styles[draw(0, std::size(styles) - 1)];
  return {ring, style, draw_word()};
}

Terms draw_terms(const RingSpec& ring, size_t variables, const Limits& limits) {
  Support support = draw_support(variables, limits);
  ElementArray coefficients = draw_source(ring).elements(support.size());
  return {std::move(support), std::move(coefficients)};
}

Polynomials draw_polynomials(const RingSpec& ring, size_t variables, const Limits& limits) {
  Polynomials polynomials{ring, {draw_terms(ring, variables, limits)}};
  for (size_t more = draw(0, 1) * draw(0, limits.polynomials - 1); more > 0; --more) {
    const auto first = polynomials.members[0].support;
    polynomials.members.push_back(draw(0, 1) == 0 ? Terms(first, draw_source(ring).elements(first->size()))
                                                  : draw_terms(ring, variables, limits));
  }
  return polynomials;
}

Table make_points(const RingSpec& ring, size_t variables, size_t count, Layout layout, Source& source) {
  const std::vector<Word> pool = source.words(count * variables);
  const auto side = static_cast<size_t>(std::ceil(std::pow(count, 1.0 / variables)));
  Table points(ring, count, variables);
  for (size_t row = 0; row < count; ++row) {
    for (size_t v = 0, digits = row; v < variables; ++v, digits /= side) {
      size_t from = row;
      if (layout == Layout::equal || (layout == Layout::vertical && v == 0)) from = 0;
      if (layout == Layout::repeated) from = row % 5;
      if (layout == Layout::grid) from = digits % side;
      if (layout == Layout::axes && row % variables != v) from = 0;
      points.store_column(&pool[(from * variables + (layout == Layout::diagonal ? 0 : v)) * ring.width()], v, row, 1);
    }
  }
  return points;
}

Table draw_points(const RingSpec& ring, size_t variables, const Limits& limits) {
  const size_t count = draw_size(limits.points);
  const auto layout = static_cast<Layout>(draw(0, 1) * draw(0, static_cast<size_t>(Layout::axes)));
  Source source = draw_source(ring);
  return make_points(ring, variables, count, layout, source);
}

std::string describe(const Ring& ring, const Polynomials& polynomials) {
  std::string text = ring.name();
  for (const Terms& terms : polynomials.members) {
    text += "; " + std::to_string(terms.support->size()) + " terms of degrees";
    for (const std::uint64_t degree : terms.support->degrees()) text += " " + std::to_string(degree);
  }
  return text;
}

Table run(std::string_view algorithm, const Polynomials& polynomials, const Table& points, const Settings& settings,
          Details* details) {
  Job job(polynomials, TablePoints(points), {{.algorithm = std::string(algorithm)}, settings});
  job.prepare(polynomials, &points);
  Outcome outcome = job.run(polynomials, TablePoints(points));
  if (details != nullptr) *details = outcome.statistics.details;
  return std::move(outcome.table);
}

Estimate estimate_of(std::string_view algorithm, const Shape& shape, const Settings& settings) {
  return plan_for(find_algorithm(algorithm), shape, settings).estimate;
}

std::string_view choice_for(const Shape& shape, const Settings& settings) {
  return Planner{shape, settings}.choose("auto").algorithm->name;
}

bool prepares_from_points(const Algorithm& algorithm) {
  const Shape shape{Internals::core(Ring::parse("257")), {std::make_shared<Support>(Support::box({1, 1}))}, 4};
  return plan_for(algorithm, shape, {.reuse = Reuse::points}).prepare_points != nullptr;
}

}  // namespace mpeval::testing
