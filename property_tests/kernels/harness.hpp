#pragma once

#include <gtest/gtest.h>
#include <rapidcheck/detail/Configuration.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

#include <algorithm>
#include <bit>
#include <random>
#include <vector>

#include "algebra/kernels/variants.hpp"
#include "core/buffer.hpp"

namespace mpeval {

// emulated.cpp defines these. Each variant has the name of the one that it stands for.
namespace emulated_avx2 {
std::span<const Variant> variants();
}
namespace emulated_avx512 {
std::span<const Variant> variants();
}

namespace testing {

/// Random choices that favour edges.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  Word word() { return engine_(); }
  Word between(Word least, Word most) { return std::uniform_int_distribution<Word>(least, most)(engine_); }
  bool one_in(Word cases) { return between(1, cases) == 1; }
  Word among(std::initializer_list<Word> choices) { return choices.begin()[between(0, choices.size() - 1)]; }

  /// Of a random length in bits, and often next to a power of two. Both bounds are included.
  Word magnitude(Word least, Word most) {
    const Word power = Word{1} << between(std::bit_width(least | 1) - 1, std::bit_width(most | 1) - 1);
    const Word near = among({power - 1, power, power + 1, 2 * power - between(1, 9), most});
    return std::clamp(one_in(2) ? near : power + word() % power, least, most);
  }

  /// Numbers up to `most`: uniform, or each at an edge, or all just below one edge. Only the last kind makes sums long
  /// enough to meet the bounds on delayed reduction.
  template <class T>
  std::vector<T> numbers(size_t count, Word most) {
    const auto edge = [&] { return std::min(most, among({0, 1, most / 2, most / 2 + 1, most - 1, most, most})); };
    const Word style = between(0, 3);
    const Word common = edge();
    std::vector<T> drawn(count);
    for (T& x : drawn) x = style < 2 ? between(0, most) : style == 2 ? edge() : common - std::min(common, word() % 2);
    return drawn;
  }

  template <class T>
  std::vector<T> dirt(size_t count) {
    std::vector<T> drawn(count);
    for (T& x : drawn) x = static_cast<T>(word());
    return drawn;
  }

 private:
  std::mt19937_64 engine_;
};

/// Runs `check` on `rounds` times the usual number of cases, until one fails. RC_PARAMS sets that number and the seed.
template <class Check>
void for_random_cases(double rounds, Check check) {
  const rc::detail::TestParams& parameters = rc::detail::configuration().testParams;
  Random random(parameters.seed);
  for (int i = 0; i < rounds * parameters.maxSuccess && !::testing::Test::HasFailure(); ++i) {
    SCOPED_TRACE("case " + std::to_string(i) + " of seed=" + std::to_string(parameters.seed));
    check(random);
  }
}

/// A copy of an array between guard entries, and off the alignment of any vector. AddressSanitizer sees a stray read.
template <class T>
class Guarded {
 public:
  explicit Guarded(const std::vector<T>& contents) : size_(contents.size()), cells_(size_ + 2 * guards) {
    std::fill_n(cells_.data(), cells_.size(), guard);
    std::ranges::copy(contents, data());
    poison(true);
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() {
    poison(false);
    EXPECT_EQ(std::count(cells_.data(), data(), guard), guards) << "a write before the start";
    EXPECT_EQ(std::count(data() + size_, data() + size_ + guards, guard), guards) << "a write past the end";
  }

  T* data() { return cells_.data() + guards; }

 private:
  static constexpr size_t guards = 136 / sizeof(T);
  static constexpr T guard = static_cast<T>(0xa5c3e1f0a5c3e1f7);

  void poison([[maybe_unused]] bool on) {
#ifdef __SANITIZE_ADDRESS__
    for (T* start : {cells_.data(), data() + size_}) {
      (on ? __asan_poison_memory_region : __asan_unpoison_memory_region)(start, guards * sizeof(T));
    }
#endif
  }

  size_t size_;
  Buffer<T> cells_;
};

/// The table that stands for a variant's on any processor, or null.
template <class Table>
const Table* emulated([[maybe_unused]] const Variant& variant) {
#ifdef __x86_64__
  for (const std::span<const Variant> level : {emulated_avx2::variants(), emulated_avx512::variants()}) {
    const auto found = std::ranges::find(level, variant.name, &Variant::name);
    if (found != level.end()) return found->table<Table>();
  }
#endif
  return nullptr;
}

enum class Emulation { required, impossible };

/// Has `call(kernel, out)` run each variant of a kernel, natively where the processor can and also emulated. `out`
/// starts as `before`, and all of it must end as `expected`. A variant that can run in neither way fails the test.
template <class Table, class Kernel, class T, class Call>
void expect_from_every_variant(Kernel Table::*member, const std::vector<T>& before, const std::vector<T>& expected,
                               Call call, Emulation emulation = Emulation::required) {
  for (const Variant& variant : variants()) {
    const auto* native = variant.table<Table>();
    if (native == nullptr) continue;
    if (native->*member == nullptr) {
      // Only the baseline may lack a kernel, which is the integer product.
      EXPECT_TRUE((&variant == variants().data() && std::is_same_v<Kernel, ResidueProduct>))
          << variant.name << " lacks it";
      continue;
    }
    bool ran = false;
    for (const Table* table : {variant.runs_with(processor_features()) ? native : nullptr, emulated<Table>(variant)}) {
      if (table == nullptr || table->*member == nullptr) continue;
      SCOPED_TRACE(std::string(variant.name) + (table == native ? "" : ", emulated"));
      Guarded<T> out(before);
      call(table->*member, out.data());
      ran = true;
      const auto [wanted, found] = std::mismatch(expected.begin(), expected.end(), out.data());
      if (wanted != expected.end()) {
        ADD_FAILURE() << "entry " << found - out.data() << " of " << expected.size() << " is " << +*found << ", not "
                      << +*wanted;
      }
    }
    EXPECT_TRUE(ran || emulation == Emulation::impossible) << variant.name << " ran neither natively nor emulated";
  }
}

/// How many kernels a table has. Each file of tests asserts the number that it covers.
template <class Table>
constexpr size_t kernels_in = sizeof(Table) / sizeof(void (*)());

/// The sizes of a matrix product, whose right operand has more rows than it uses, and gaps between its rows.
struct ProductShape {
  size_t rows;
  size_t depth;
  size_t n;
  size_t b_height;
  size_t b_stride;
  size_t out_stride;
  std::vector<std::uint32_t> b_rows;

  /// An entry takes `width` cells of the arrays.
  ProductShape(Random& random, size_t row_count, size_t terms, size_t columns, size_t width = 1)
      : rows(row_count),
        depth(terms),
        n(columns),
        b_height(random.between(1, depth + 2)),
        b_stride(n * width + random.between(0, 3)),
        out_stride(n * width + random.between(0, 3)),
        b_rows(depth),
        length_(n * width) {
    for (std::uint32_t& row : b_rows) row = random.between(0, b_height - 1);
  }

  size_t b_size() const { return (b_height - 1) * b_stride + length_; }
  size_t out_size() const { return rows == 0 ? 0 : (rows - 1) * out_stride + length_; }
  std::string text() const { return (::testing::Message() << rows << " by " << depth << " by " << n).GetString(); }

  template <class Left, class Right>
  Product<Left, Right> job(const Left* a, const Right* b, Right* out) const {
    return {rows, depth, n, a, b, b_rows.data(), b_stride, out, out_stride};
  }

 private:
  size_t length_;
};

/// Checks out = a b + c, with b and c arrays or single elements, and out apart or in the place of an operand.
/// `plain(out, a, b, c)` computes one element of `width` words, and `draw(n)` makes n.
template <class Table, class Kernel, class Draw, class Plain, class Call>
void check_multiply_add(Random& random, Kernel Table::*member, size_t width, size_t n, Draw draw, Plain plain,
                        Call call) {
  const size_t steps[] = {1, random.between(0, 1), random.between(0, 1)};
  const std::vector<Word> in[] = {draw(n), draw(steps[1] == 0 ? 1 : n), draw(steps[2] == 0 ? 1 : n)};
  const size_t place = random.between(0, 5);
  const bool in_place = place < 3 && steps[place] == 1;
  std::vector<Word> expected(n * width);
  for (size_t i = 0; i < expected.size(); i += width) {
    plain(&expected[i], &in[0][i], &in[1][i * steps[1]], &in[2][i * steps[2]]);
  }
  Guarded<Word> a(in[0]);
  Guarded<Word> b(in[1]);
  Guarded<Word> c(in[2]);
  const auto run = [&](Kernel kernel, Word* out) {
    const Word* operands[] = {a.data(), b.data(), c.data()};
    if (in_place) operands[place] = out;
    call(kernel, out, operands[0], Operand{operands[1], steps[1]}, Operand{operands[2], steps[2]}, n);
  };
  expect_from_every_variant(member, in_place ? in[place] : random.dirt<Word>(n * width), expected, run);
}

}  // namespace testing
}  // namespace mpeval
