#pragma once

#include <gtest/gtest.h>

#include <string>

#include "core/isa.hpp"
#include "mpeval/mpeval.hpp"

namespace mpeval::product_option_tests {

/// The detail `product` of a job whose every value is verified, or "none".
inline std::string product_of(const std::string& name, Options options, std::uint64_t degree = 11,
                              size_t points = 300) {
  const Ring ring = Ring::parse(name);
  options.verify = Verify::all;
  const Values values =
      evaluate(Polynomial::random(ring, {{degree, degree}}, 1), Points::random(ring, 2, points, 2), options);
  const Details& details = values.statistics().details;
  return details.contains("product") ? std::get<std::string>(details.at("product")) : "none";
}

TEST(ProductOption, PutsEveryKindOfRingOnEigen) {
  for (const char* ring : {"2", "GF(2^8)", "GF(2^64)", "GF(2^127)", "65521", "2^61-1", "GF(3^5)", "Z/2^64"}) {
    EXPECT_TRUE(product_of(ring, {.algorithm = "direct", .product = "eigen"}).starts_with("eigen")) << ring;
  }
  EXPECT_EQ(product_of("2", {.algorithm = "direct"}), "bit-sliced");
  EXPECT_EQ(product_of("GF(2^8)", {.algorithm = "direct", .product = "integer"}), "bytes");
}

TEST(ProductOption, NamesTheKernelsThatRanOnAnyThread) {
  const std::string ours = supported_isa() == Isa::baseline ? "eigen" : "integer";
  for (const char* algorithm : {"nusken-ziegler", "kedlaya-umans", "yates"}) {
    for (const unsigned threads : {1, 3}) {
      EXPECT_EQ(product_of("101", {.algorithm = algorithm, .threads = threads, .product = "eigen"}), "eigen");
      EXPECT_EQ(product_of("101", {.algorithm = algorithm, .threads = threads, .product = "integer"}), ours);
    }
  }
  EXPECT_EQ(product_of("101", {.algorithm = "direct", .isa = "baseline", .product = "integer"}), "eigen");
  EXPECT_EQ(product_of("101", {.algorithm = "horner", .product = "eigen"}), "none");
}

TEST(ProductOption, RefusesWhatEigenCannotDo) {
  EXPECT_THROW(product_of("101", {.product = "blas"}), InputError);
  EXPECT_EQ(product_of("Z/2^16000", {.algorithm = "direct"}, 1, 2), "ring arithmetic");
  EXPECT_THROW(product_of("Z/2^16000", {.algorithm = "direct", .product = "eigen"}, 1, 2), LimitError);
}

}  // namespace mpeval::product_option_tests
