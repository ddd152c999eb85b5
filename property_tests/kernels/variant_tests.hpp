#pragma once

#include <cstdlib>

#include "mpeval/errors.hpp"
#include "property_tests/kernels/harness.hpp"

namespace mpeval::testing {

static_assert(std::tuple_size_v<decltype(Variant::tables)> == 5, "give the new table a file of tests");

#ifdef __x86_64__
TEST(Variants, EachSetOfFeaturesGetsTheBestThatItRuns) {
  const auto names = [](Features features) {
    return std::string(best_variant<WordKernels>(features).name) + " " +
           std::string(best_variant<BinaryKernels>(features).name) + " " +
           std::string(best_variant<MatrixKernels>(features).name);
  };
  constexpr Features wide = feature::avx2 | feature::avx512;
  EXPECT_EQ(names(0), "baseline baseline baseline");
  EXPECT_EQ(names(feature::avx2 | feature::vnni | feature::gfni), "avx2 avx2 avx2");
  EXPECT_EQ(names(wide), "avx512 avx2 avx512");
  EXPECT_EQ(names(wide | feature::vnni), "avx512 avx2 avx512+vnni");
  EXPECT_EQ(names(wide | feature::gfni), "avx512 avx512+gfni avx512");
  EXPECT_EQ(names(wide | feature::vnni | feature::gfni), "avx512 avx512+gfni avx512+vnni");
}
#endif

TEST(Variants, ALevelCapsTheFeatures) {
  EXPECT_EQ(usable_features(Isa::baseline), 0);
  EXPECT_EQ(usable_features(Isa::avx2), processor_features() & feature::avx2);
  EXPECT_EQ(&kernels<WordKernels>(Isa::baseline), variants().front().table<WordKernels>());
  EXPECT_EQ(best_variant<WordKernels>(processor_features()).name, isa_name(supported_isa()));
  EXPECT_EQ(&kernels<WordKernels>(supported_isa()),
            best_variant<WordKernels>(processor_features()).table<WordKernels>());
}

TEST(Variants, ACapMayWithholdFeatures) {
  constexpr Features all = feature::avx2 | feature::avx512 | feature::vnni | feature::gfni;
  EXPECT_EQ(usable_features(Isa::avx512, all, ""), all);
  EXPECT_EQ(usable_features(Isa::avx512, all, "avx512,no-vnni"), all & ~feature::vnni);
  EXPECT_EQ(usable_features(Isa::avx512, all, "avx512,no-gfni,no-vnni"), feature::avx2 | feature::avx512);
  EXPECT_EQ(usable_features(Isa::avx2, all, "avx512,no-gfni"), feature::avx2);
}

TEST(VariantsDeathTest, OnlyTheEnvironmentWithholdsFeatures) {
  EXPECT_THROW(choose_isa("avx512,no-vnni"), InputError);
  const auto exit_with_level = [](const char* cap) {
    setenv("MPEVAL_ISA", cap, 1);
    try {
      std::_Exit(static_cast<int>(choose_isa()));
    } catch (const InputError&) {
      std::_Exit(9);
    }
  };
  EXPECT_EXIT(exit_with_level("avx512,no-vnni"), ::testing::ExitedWithCode(static_cast<int>(supported_isa())), "");
  for (const char* cap : {"avx512,", "avx512,vnni", "no-vnni", ",no-vnni"}) {
    EXPECT_EXIT(exit_with_level(cap), ::testing::ExitedWithCode(9), "") << cap;
  }
}

}  // namespace mpeval::testing
