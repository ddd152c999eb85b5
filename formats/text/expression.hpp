#pragma once

#include <optional>
#include <vector>

#include "algebra/expansion/expansion.hpp"
#include "formats/context.hpp"
#include "formats/text/lexer.hpp"
#include "formats/text/line_ends.hpp"
#include "formats/text/scope.hpp"

namespace mpeval {

/// Reads one expression after another from a lexer. Open brackets are kept on a stack of its own, not by recursion.
class ExpressionParser {
 public:
  ExpressionParser(Lexer& lexer, Scope& scope, const ReadContext& context);

  /// Stops before a separator, an unmatched closing bracket, the end, or a line that starts another expression.
  /// If brackets around the whole expression turn out to hold a list, they stay open, and are added to `lists`.
  SparseSum parse(LineEnds& line_ends, std::vector<Token>& lists);
  /// After the last expression: warns of products that may be meant otherwise, and refuses numbers that may.
  void conclude() const;

 private:
  enum class Role { group, residue, modulus };
  struct Bracket {
    Token token;
    Role role;
    /// Whether nothing but brackets comes before it in the expression.
    bool leading;
    /// The state of the term around it.
    bool dividing;
    Elements elements;
    /// The first argument of Mod, while the second is read.
    Element residue;
  };

  /// What tells whether GAP has left out the brackets of a coefficient.
  struct Term {
    bool follows_constant = false;
    bool has_variable = false;
    bool may_end_coefficient = false;
  };

  void read_operand();
  bool read_call();
  void read_name();
  void open(Role role);
  void close();
  void start_modulus();
  std::optional<NTL::ZZ> exponent();
  std::uint64_t variable_exponent(const NTL::ZZ& exponent, std::uint64_t times = 1) const;
  void use_constant(Element& value, const std::optional<NTL::ZZ>& exponent);
  void check_modulus();
  void check_juxtaposition();
  void watch_number(std::string_view number);

  Lexer& lexer_;
  Scope& scope_;
  const ReadContext& context_;
  Place place_;
  Expansion expansion_;
  std::vector<Bracket> brackets_;
  Elements elements_;
  Element scratch_;
  Term term_;
  bool leading_ = true;
  bool dividing_ = false;
  bool after_number_ = false;
  bool saw_generator_ = false;
  /// Whether there has been a product like 3x2, and a literal like 0x1.
  bool joins_x_ = false;
  std::string_view hexadecimal_;
  /// Whether the last operand was a number without an exponent, or a name without one.
  bool after_coefficient_ = false;
  bool after_name_ = false;
  bool saw_star_ = false;
  // The first of each: 10e-1, the y of "x y" and of "x  y", and the bracket of x(-1).
  std::optional<Token> bare_float_;
  std::optional<Token> after_blank_;
  std::optional<Token> after_gap_;
  std::optional<Token> possible_index_;
};

/// The modulus that follows `Mod(x,` or `mod` must be the ring's.
void check_characteristic(const NTL::ZZ& modulus, const ElementCodec& codec, Place place);

}  // namespace mpeval
