#pragma once

#include "property_tests/kernels/harness.hpp"

namespace mpeval::testing {

static_assert(kernels_in<MatrixKernels> == 3, "give the new kernel a test here");

/// Checks both products, of operands whose entries are below p.
inline void check_residue_product(Random& random, Residue p, const ProductShape& shape, const std::vector<Residue>& a,
                                  const std::vector<Residue>& b) {
  const auto before = random.dirt<Residue>(shape.out_size());
  auto expected = before;
  for (size_t row = 0; row < shape.rows; ++row) {
    Residue* sums = &expected[row * shape.out_stride];
    std::fill_n(sums, shape.n, 0);
    for (size_t j = 0; j < shape.depth; ++j) {
      const Word factor = a[row * shape.depth + j];
      const Residue* other = &b[shape.b_rows[j] * shape.b_stride];
      for (size_t i = 0; i < shape.n; ++i) sums[i] = (sums[i] + factor * other[i]) % p;
    }
  }
  std::vector<std::int32_t> centred(a.size());
  std::ranges::transform(a, centred.begin(), [p](Residue x) { return x > p / 2 ? x - p : x; });
  Guarded<std::int32_t> left(centred);
  Guarded<Residue> right(b);
  const auto call = [&](ResidueProduct kernel, Residue* out) { kernel(p, shape.job(left.data(), right.data(), out)); };
  SCOPED_TRACE(shape.text() + " modulo " + std::to_string(p));
  expect_from_every_variant(&MatrixKernels::integer, before, expected, call);
  SCOPED_TRACE("on Eigen");
  expect_from_every_variant(&MatrixKernels::eigen, before, expected, call, Emulation::impossible);
}

TEST(MatrixKernels, ProductsOfAnyShape) {
  for_random_cases(3, [](Random& random) {
    const Residue p = random.magnitude(2, Word{1} << 31);
    size_t sides[] = {random.between(0, 19), random.between(0, 19), random.between(1, 70)};
    if (random.one_in(3)) {
      // Two thin sides, and one of more than a tile of Eigen's.
      for (size_t& side : sides) side = random.between(1, 3);
      sides[random.between(0, 2)] = random.between(120, 800);
    }
    const ProductShape shape(random, sides[0], sides[1], sides[2]);
    check_residue_product(random, p, shape, random.numbers<Residue>(shape.rows * shape.depth, p - 1),
                          random.numbers<Residue>(shape.b_size(), p - 1));
  });
}

TEST(MatrixKernels, ProductsOfSeveralTilesEachWay) {
  Random random(1);
  const ProductShape shape(random, 130, 35, 99);
  constexpr Residue p = 2147483647;
  check_residue_product(random, p, shape, random.numbers<Residue>(shape.rows * shape.depth, p - 1),
                        random.numbers<Residue>(shape.b_size(), p - 1));
}

/// At the largest modulus of each way to sum, a sum of 1,100 terms is shortened at least twice. The entries of a are
/// about p / 2, and those of b so too, or less by what makes both of their limbs largest.
TEST(MatrixKernels, TheLongestSums) {
  Random random(1);
  for (const Residue p : {181U, 725U, 4099U, largest_short_modulus - 1, largest_short_modulus,
                          largest_short_modulus + 1, largest_split_modulus, largest_split_modulus + 1, 8388617U,
                          23726561U, 23726569U, 536870909U, 1073741789U, 2147483647U, 2147483648U}) {
    const Residue limb = 1 << (std::bit_width(p - 1) - 1) / 2;
    const std::vector<Residue> entries{p / 2, p / 2 - 1, (p / 2 - 128) / 256 * 256 + 127,
                                       (p / 2 - limb) / (2 * limb) * 2 * limb + limb - 1};
    ProductShape shape(random, 3, 1100 + p % 2, 2 * entries.size());
    std::vector<Residue> a;
    for (const Residue x : {p / 2, p / 2 - 1, p / 2 + 1}) a.insert(a.end(), shape.depth, x);
    std::vector<Residue> b(shape.b_size());
    for (size_t i = 0; i < b.size(); ++i) {
      const size_t column = i % shape.b_stride % shape.n;
      const Residue x = entries[column / 2] % p;
      b[i] = column % 2 == 0 ? x : p - 1 - x;
    }
    check_residue_product(random, p, shape, a, b);
  }
}

TEST(MatrixKernels, EigensPlainProduct) {
  for_random_cases(0.3, [](Random& random) {
    const size_t side = random.between(1, 30);
    const auto a = random.numbers<double>(side * side, 1000);
    const auto b = random.numbers<double>(side * side, 1000);
    // Eigen's matrices are stored column after column.
    std::vector<double> expected(side * side);
    for (size_t i = 0; i < side * side; ++i) {
      for (size_t j = 0; j < side; ++j) expected[i] += a[j * side + i % side] * b[i / side * side + j];
    }
    expect_from_every_variant(
        &MatrixKernels::plain, random.dirt<double>(side * side), expected,
        [&](auto kernel, double* out) { kernel(out, Guarded(a).data(), Guarded(b).data(), side); },
        Emulation::impossible);
  });
}

}  // namespace mpeval::testing
