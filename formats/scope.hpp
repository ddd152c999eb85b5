#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/monomial.hpp"
#include "formats/names.hpp"

namespace mpeval {

/// The variables that a text may use.
struct Declaration {
  std::vector<std::string> names;
  /// Where they come from, for messages: "--vars", say.
  std::string origin;
  /// Where a header stands. Only its names match in either case.
  Place header;
};

/// Gives the names in a text their meaning.
class Scope {
 public:
  /// Stands in Power::variable for the ring's generator.
  static constexpr size_t generator = ~size_t{0};

  /// Without a declaration, each new name is a variable. With one, a name may be a product of declared ones, and
  /// Singular's short form applies if `may_be_short`. The arguments must outlive the scope.
  Scope(std::string_view generator_name, const Declaration* declared, bool may_be_short);

  /// The factors of a name token. The text that it points into must outlive the scope.
  const std::vector<Power>& resolve(std::string_view token, Place place);
  /// Whether e or E is a variable or the generator, so that 2e3 is no float.
  bool has_e() const;
  bool is_declared() const { return declared_ != nullptr; }
  /// Whether a variable of this name has occurred.
  bool uses(std::string_view name) const;

  /// By number: as declared, or as first spelled.
  const std::vector<std::string>& names() const { return declared_ != nullptr ? declared_->names : found_; }
  /// The line on which each variable first occurs, if it does.
  const std::vector<std::optional<size_t>>& first_lines() const { return first_lines_; }

 private:
  std::vector<Power> interpret(std::string_view token, Place place);
  std::optional<size_t> lookup(const std::string& name, bool claim);
  std::vector<Power> as_short_form(const std::string& name);
  std::vector<Power> as_product(const std::string& name, Place place);

  std::string generator_;
  const Declaration* declared_;
  NameIndex index_;
  bool short_form_;
  std::vector<std::string> found_;
  std::vector<std::optional<size_t>> first_lines_;
  std::unordered_map<std::string, size_t> numbers_;
  std::unordered_map<std::string_view, std::vector<Power>> known_;
  std::vector<Power> latest_;
};

/// Splits x2yz3 into its letters, as Power::variable, and exponents. Empty if the name is not in Singular's short form.
std::vector<Power> split_short_form(std::string_view name);

}  // namespace mpeval
