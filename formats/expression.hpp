#pragma once

#include <optional>
#include <vector>

#include "formats/expansion.hpp"
#include "formats/lexer.hpp"
#include "formats/scope.hpp"

namespace mpeval {

/// Reads one expression after another from a lexer. Open brackets are kept on a stack of its own, not by recursion.
class ExpressionParser {
 public:
  /// How an expression may end at a line end outside brackets.
  enum class Lines {
    /// It goes on unless the next line starts with an operand.
    wrapped,
    /// It also ends before a line that starts with a minus, indented no further than its first line.
    one_each,
  };

  ExpressionParser(Lexer& lexer, Scope& scope, const ReadContext& context);

  /// Stops before a separator, an unmatched closing bracket, the end, or a line that starts another expression.
  /// If brackets around the whole expression turn out to hold a list, they stay open, and are added to `lists`.
  SparseSum parse(Lines lines, size_t indent, std::vector<Token>& lists);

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
  void check_juxtaposition() const;
  void refuse_zero_times_x(std::string_view number);
  bool at_operand() const;

  Lexer& lexer_;
  Scope& scope_;
  const ReadContext& context_;
  Place place_;
  Expansion expansion_;
  std::vector<Bracket> brackets_;
  Elements elements_;
  Element scratch_;
  bool leading_ = true;
  bool dividing_ = false;
  bool after_number_ = false;
  bool saw_generator_ = false;
  /// Whether there has been a product like 3x2, and a literal like 0x1.
  bool joins_x_ = false;
  std::string_view hexadecimal_;
};

/// The modulus that follows `Mod(x,` or `mod` must be the ring's.
void check_characteristic(const NTL::ZZ& modulus, const ElementCodec& codec, Place place);

}  // namespace mpeval
