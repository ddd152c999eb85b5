#include "core/isa.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

constexpr std::array<std::string_view, 3> names{"baseline", "avx2", "avx512"};

}  // namespace

std::string_view isa_name(Isa isa) { return names[static_cast<std::size_t>(isa)]; }

// The features tested here are those that algebra/kernels/CMakeLists.txt enables for each level.
Isa supported_isa() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("pclmul")) {
    return Isa::baseline;
  }
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  return avx512 ? Isa::avx512 : Isa::avx2;
#else
  return Isa::baseline;
#endif
}

Isa choose_isa(std::string_view cap) {
  const char* environment = cap.empty() ? std::getenv("MPEVAL_ISA") : nullptr;
  if (environment != nullptr) cap = environment;
  if (cap.empty()) return supported_isa();
  const auto* found = std::ranges::find(names, cap);
  if (found == names.end()) {
    throw InputError(std::string(environment != nullptr ? "MPEVAL_ISA" : "the vector level") + " is '" +
                     std::string(cap) + "'; it must be baseline, avx2 or avx512");
  }
  return std::min(supported_isa(), static_cast<Isa>(found - names.begin()));
}

bool products_on_eigen(Isa isa) {
  static const bool chosen = [] {
    const char* value = std::getenv("MPEVAL_PRODUCT");
    const std::string name = value != nullptr && *value != 0 ? value : "integer";
    if (name == "eigen" || name == "integer") return name == "eigen";
    throw InputError("unknown matrix product '" + name + "' in MPEVAL_PRODUCT; choose eigen or integer");
  }();
  return chosen || isa == Isa::baseline;
}

}  // namespace mpeval
