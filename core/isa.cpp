#include "core/isa.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string>

#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

constexpr std::array<std::string_view, 3> names{"baseline", "avx2", "avx512"};

struct Cap {
  /// Empty if the text is no cap.
  std::optional<Isa> level;
  Features withheld = 0;
};

Cap parse_cap(std::string_view text, bool may_withhold) {
  Cap cap;
  for (std::size_t comma = 0; may_withhold && (comma = text.rfind(',')) != text.npos; text = text.substr(0, comma)) {
    const std::string_view word = text.substr(comma + 1);
    if (word != "no-vnni" && word != "no-gfni") return {};
    cap.withheld |= word == "no-vnni" ? feature::vnni : feature::gfni;
  }
  const auto* found = std::ranges::find(names, text);
  if (found != names.end()) cap.level = static_cast<Isa::Level>(found - names.begin());
  return cap;
}

std::string_view environment(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? value : "";
}

MatrixProduct parse_product(std::string_view name, const std::string& source) {
  if (name.empty()) return MatrixProduct::by_default;
  if (name == "eigen") return MatrixProduct::eigen;
  if (name == "integer") return MatrixProduct::integer;
  throw InputError("unknown matrix product '" + std::string(name) + "' in " + source + "; choose eigen or integer");
}

}  // namespace

std::string_view isa_name(Isa isa) { return names[isa.level]; }

// These are the features that algebra/kernels/CMakeLists.txt enables.
Features processor_features() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("pclmul")) return 0;
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  if (!avx512) return feature::avx2;
  return feature::avx2 | feature::avx512 | (__builtin_cpu_supports("avx512vnni") ? feature::vnni : 0) |
         (__builtin_cpu_supports("gfni") && __builtin_cpu_supports("vpclmulqdq") ? feature::gfni : 0);
#else
  return 0;
#endif
}

Features usable_features(Isa isa, Features present, std::string_view cap) {
  if (isa == Isa::avx512) return present & ~parse_cap(cap, true).withheld;
  return isa == Isa::avx2 ? present & feature::avx2 : 0;
}

Features usable_features(Isa isa) {
  static const Features all = usable_features(Isa::avx512, processor_features(), environment("MPEVAL_ISA"));
  return usable_features(isa, all, {});
}

Isa supported_isa() {
  const Features features = processor_features();
  return (features & feature::avx512) != 0 ? Isa::avx512 : features != 0 ? Isa::avx2 : Isa::baseline;
}

Isa choose_isa(std::string_view cap) {
  const bool from_environment = cap.empty();
  if (from_environment) cap = environment("MPEVAL_ISA");
  if (cap.empty()) return supported_isa();
  if (const auto level = parse_cap(cap, from_environment).level) return std::min(supported_isa(), *level);
  throw InputError(std::string(from_environment ? "MPEVAL_ISA" : "the vector level") + " is '" + std::string(cap) +
                   "'; it must be baseline, avx2 or avx512" +
                   (from_environment ? ", which ',no-vnni' and ',no-gfni' may follow" : ""));
}

MatrixProduct choose_product(std::string_view name) { return parse_product(name, "Options::product"); }

bool products_on_eigen(Isa isa) {
  const auto from_environment = [] {
    static const MatrixProduct chosen = parse_product(environment("MPEVAL_PRODUCT"), "MPEVAL_PRODUCT");
    return chosen;
  };
  const MatrixProduct product = isa.product == MatrixProduct::by_default ? from_environment() : isa.product;
  return product == MatrixProduct::eigen || isa == Isa::baseline;
}

}  // namespace mpeval
