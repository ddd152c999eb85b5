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
  /// Where they come from, for messages: "ReadOptions::variables", say.
  std::string origin;
  /// Where a header stands. Only its names match in either case.
  Place header;
};

/// A name as it is spelled, where it first occurs, and what it was taken for.
struct Meaning {
  /// A `position` is Magma's $.2 for the second declared variable, a `power` is x2 for x^2, and a `product` xy or x2y.
  enum class Kind { variable, generator, position, power, product };

  std::string_view token;
  size_t line;
  Kind kind;
  /// The first of its factors.
  size_t variable;
};

/// Gives the names in a text their meaning.
class Scope {
 public:
  /// Stands in Power::variable for the ring's generator.
  static constexpr size_t generator = ~size_t{0};

  /// Without a declaration, each new name is a variable. With one, a name may be a product of declared ones, and
  /// Singular's short form applies if `may_be_short`. The arguments must outlive the scope.
  Scope(std::string_view generator_name, const Declaration* declared, bool may_be_short, bool indexes_z = false);

  /// The factors of a name token. The text that it points into must outlive the scope.
  const std::vector<Power>& resolve(std::string_view token, Place place);
  /// Whether e or E is a variable or the generator, so that 2e3 is no float.
  bool has_e() const;
  /// Null if there is none.
  const Declaration* declaration() const { return declared_; }
  bool may_be_short() const { return may_be_short_; }
  /// Whether Z(2) is a variable, as Z(1) is.
  bool indexes_z() const { return indexes_z_; }
  /// Whether the name is declared in this very case, or is the generator's.
  bool declares(std::string_view name) const;
  /// Whether it fits a column of a header, in any case.
  bool may_mean_column(std::string_view name) const { return index_.find(canonical_name(name)).has_value(); }
  /// Whether a variable of this name has occurred.
  bool uses(std::string_view name) const;
  bool knows(std::string_view name) const { return declares(name) || uses(name); }
  /// Of each spelling so far, but of the products only the first.
  const std::vector<Meaning>& meanings() const { return meanings_; }

  /// By number: as declared, or as first spelled.
  const std::vector<std::string>& names() const { return declared_ != nullptr ? declared_->names : found_; }
  /// The line on which each variable first occurs, if it does.
  const std::vector<std::optional<size_t>>& first_lines() const { return first_lines_; }

 private:
  /// Sets `latest_`.
  Meaning::Kind interpret(std::string_view token, Place place);
  std::optional<size_t> lookup(const std::string& name, bool claim);
  std::vector<Power> as_short_form(const std::string& name);
  std::vector<Power> as_product(const std::string& name, Place place);

  std::string generator_;
  const Declaration* declared_;
  NameIndex index_;
  bool may_be_short_;
  bool short_form_;
  bool indexes_z_;
  bool has_product_ = false;
  std::vector<Meaning> meanings_;
  std::vector<std::string> found_;
  std::vector<std::optional<size_t>> first_lines_;
  std::unordered_map<std::string, size_t> numbers_;
  std::unordered_map<std::string_view, std::vector<Power>> known_;
  std::vector<Power> latest_;
};

/// Whether a computer algebra system gives the name a meaning, as it does sqrt or Pi.
bool is_reserved(std::string_view token);

/// The end of a message on a name that may be meant as the generator.
std::string naming_advice(std::string_view token);

/// Splits x2yz3 into its letters, as Power::variable, and exponents. Empty if the name is not in Singular's short form.
std::vector<Power> split_short_form(std::string_view name);

}  // namespace mpeval
