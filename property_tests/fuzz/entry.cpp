#include <cstdint>

#include "property_tests/fuzz/targets.hpp"

// The build names a target for each fuzzer. The default lets tools read this file by itself.
#ifndef MPEVAL_FUZZ_TARGET
#define MPEVAL_FUZZ_TARGET problem
#endif

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  mpeval::fuzz::MPEVAL_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
