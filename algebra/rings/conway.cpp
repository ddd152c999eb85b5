#include "algebra/rings/conway.hpp"

#include <sstream>
#include <string>
#include <string_view>

namespace mpeval {
namespace {

// From Frank Lübeck's tables of Conway polynomials, as FLINT 2.9 distributes them.
// An entry " p^k:n" gives the polynomial x^k + c(x), where n = c(p).
constexpr std::string_view table =
#include "algebra/rings/conway_table.inc"
    ;

}  // namespace

std::optional<std::vector<NTL::ZZ>> conway_polynomial(const NTL::ZZ& p, long k) {
  std::ostringstream key;
  key << ' ' << p << '^' << k << ':';
  const size_t found = table.find(key.str());
  if (found == std::string_view::npos) return std::nullopt;
  const size_t begin = found + key.str().size();
  auto packed = NTL::conv<NTL::ZZ>(std::string(table.substr(begin, table.find(' ', begin) - begin)).c_str());
  std::vector<NTL::ZZ> digits(k);
  for (NTL::ZZ& digit : digits) NTL::DivRem(packed, digit, packed, p);
  return digits;
}

}  // namespace mpeval
