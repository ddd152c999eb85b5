#include "formats/msolve.hpp"

#include "algebra/integers.hpp"
#include "formats/characters.hpp"
#include "formats/names.hpp"
#include "formats/numbers.hpp"

namespace mpeval {

std::optional<MsolveFile> read_msolve_heading(std::string_view text, std::string_view file, const RingSpec* ring) {
  std::string_view names = trim(take_line(text));
  const std::string_view number = trim(take_line(text));
  if (!is_digits(number) || trim(text).empty()) return std::nullopt;
  const bool certain = ring == nullptr || file.ends_with(".ms");
  if (certain && names.ends_with(',')) names.remove_suffix(1);

  MsolveFile heading{.polynomials = text};
  for (size_t start = 0; start <= names.size();) {
    const std::string_view name = names.substr(start, names.find(',', start) - start);
    if (!is_name(trim(name))) return std::nullopt;
    heading.variables.emplace_back(trim(name));
    start += name.size() + 1;
  }
  Lexer lexer(number, {file, 2});
  heading.characteristic = read_integer(lexer);
  if (certain || heading.variables.size() > 1) return heading;
  if (NTL::compare(heading.characteristic, to_integer(ring->characteristic)) == 0) return heading;
  return std::nullopt;
}

}  // namespace mpeval
