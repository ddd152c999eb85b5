#include "formats/expression.hpp"

#include <utility>

#include "algebra/integers.hpp"
#include "formats/characters.hpp"
#include "formats/numbers.hpp"

namespace mpeval {
namespace {

/// Whether an integer expression stands between here and the bracket's end.
bool holds_integer(Lexer lexer) {
  for (size_t depth = 1; depth > 0 && !lexer.at(Symbol::end); lexer.take()) {
    if (lexer.at(Symbol::name)) return false;
    if (lexer.at(Symbol::open)) ++depth;
    if (lexer.at(Symbol::close)) --depth;
  }
  return true;
}

}  // namespace

void check_characteristic(const NTL::ZZ& modulus, const ElementCodec& codec, Place place) {
  if (NTL::compare(modulus, codec.characteristic()) == 0) return;
  place.fail("the modulus " + quote(decimal(modulus)) + " here differs from that of --ring, " +
             quote(decimal(codec.characteristic())));
}

ExpressionParser::ExpressionParser(Lexer& lexer, Scope& scope, const ReadContext& context)
    : lexer_(lexer),
      scope_(scope),
      context_(context),
      place_(lexer.place()),
      expansion_(context, place_),
      elements_(context.elements),
      scratch_(context.codec.width()) {}

bool ExpressionParser::at_operand() const {
  return lexer_.at(Symbol::number) || lexer_.at(Symbol::name) || lexer_.at(Symbol::open);
}

std::optional<NTL::ZZ> ExpressionParser::exponent() {
  if (!lexer_.at(Symbol::superscript) && !lexer_.accept(Symbol::power)) return std::nullopt;
  after_number_ = !lexer_.at(Symbol::open) && !lexer_.at(Symbol::superscript);
  NTL::ZZ value = read_exponent(lexer_);
  if (lexer_.at(Symbol::power) || lexer_.at(Symbol::superscript)) {
    lexer_.place().fail("systems differ on a power of a power; write x^(2^3) or (x^2)^3");
  }
  return value;
}

std::uint64_t ExpressionParser::variable_exponent(const NTL::ZZ& exponent, std::uint64_t times) const {
  if (NTL::sign(exponent) < 0) place_.fail("a variable has a negative exponent, so this is not a polynomial");
  Word value = 0;
  to_words({&value, 1}, exponent);
  value = saturating_multiply(value, times);
  if (NTL::NumBits(exponent) > 64 || value > max_exponent) refuse_exponent(place_);
  return value;
}

void ExpressionParser::use_constant(Element& value, const std::optional<NTL::ZZ>& exponent) {
  const auto invert = [&] {
    if (context_.codec.arithmetic().invert(value.data(), Element(value).data())) return;
    std::string shown;
    context_.codec.append(shown, value.data(), elements_);
    place_.fail("cannot divide by " + quote(shown) + ": it has no inverse in this ring");
  };
  if (exponent && NTL::sign(*exponent) < 0) invert();
  if (exponent && NTL::NumBits(*exponent) > 64) expansion_.spend(NTL::NumBits(*exponent));
  if (exponent) value = context_.codec.power(value, NTL::abs(*exponent));
  if (std::exchange(dividing_, false)) invert();
  expansion_.multiply(value.data());
}

void ExpressionParser::read_name() {
  const std::string_view name = lexer_.take().text;
  const std::vector<Power>& powers = scope_.resolve(name, place_);
  const std::optional<NTL::ZZ> raised = exponent();
  for (const Power& power : powers) {
    const bool is_raised = raised && &power == &powers.back();
    if (power.variable == Scope::generator) {
      saw_generator_ = true;
      scratch_ = context_.codec.generator();
      const NTL::ZZ own = to_integer({&power.exponent, 1});
      use_constant(scratch_, is_raised ? own * *raised : own);
    } else {
      if (dividing_) place_.fail("a division by " + quote(name) + ", so this is not a polynomial");
      expansion_.multiply({power.variable, is_raised ? variable_exponent(*raised, power.exponent) : power.exponent});
    }
  }
}

/// Opens `Mod(`, and refuses any other function. A single letter before a bracket is a factor.
bool ExpressionParser::read_call() {
  const std::string_view name = lexer_.peek().text;
  if (name.size() < 2 || !is_ascii_letter(name[0]) || !is_ascii_letter(name[1])) return false;
  Lexer ahead = lexer_;
  ahead.take();
  if (!ahead.at(Symbol::open) || ahead.peek().spaced) return false;
  if (name == "Mod" || name == "mod") {
    lexer_.take();
    open(Role::residue);
    return true;
  }
  if (scope_.is_declared() || scope_.uses(name)) return false;
  place_.fail(quote(name) + " before a bracket looks like a function; if it is a variable, write * after it");
}

void ExpressionParser::open(Role role) {
  leading_ = leading_ && role == Role::group;
  brackets_.push_back({lexer_.take(), role, leading_, std::exchange(dividing_, false), elements_, {}});
  expansion_.open();
}

/// Beside 3x2, the literal 0x1 may mean 0*x1.
void ExpressionParser::refuse_zero_times_x(std::string_view number) {
  const auto is_indexed_x = [](std::string_view name) { return name.starts_with('x') && is_digit(byte_at(name, 1)); };
  if (number[0] == '0' && is_indexed_x(number.substr(1))) hexadecimal_ = number;
  joins_x_ = joins_x_ || (!lexer_.peek().spaced && is_indexed_x(lexer_.peek().text) && is_digits(number));
  if (joins_x_ && !hexadecimal_.empty()) {
    place_.fail(quote(hexadecimal_) + " may be hexadecimal or a product with 0; write * in the products");
  }
}

/// Reads signs and opening brackets, and then a number or a name with its exponent.
void ExpressionParser::read_operand() {
  for (;;) {
    place_ = lexer_.place();
    if (lexer_.accept(Symbol::minus)) {
      expansion_.negate();
      leading_ = false;
    } else if (lexer_.at(Symbol::open)) {
      open(Role::group);
    } else if (!lexer_.accept(Symbol::plus) && !(lexer_.at(Symbol::name) && read_call())) {
      break;
    }
  }
  leading_ = false;
  after_number_ = lexer_.at(Symbol::number);
  if (lexer_.at(Symbol::name)) return read_name();
  if (!after_number_) lexer_.fail_expecting("a number, a variable or a bracket");
  const std::string_view number = lexer_.take().text;
  read_number(scratch_.data(), number, context_.codec, elements_, place_);
  refuse_zero_times_x(number);
  // SymPy prints a residue as "3 mod 7".
  if (lexer_.accept("mod")) check_characteristic(read_exponent(lexer_), context_.codec, place_);
  use_constant(scratch_, exponent());
}

/// At the comma of Mod(residue, modulus). Leaves the lexer at the closing bracket if the modulus is an integer.
void ExpressionParser::start_modulus() {
  lexer_.take();
  Bracket& bracket = brackets_.back();
  bracket.role = Role::modulus;
  if (holds_integer(lexer_)) {
    check_characteristic(read_integer(lexer_), context_.codec, place_);
    if (!lexer_.at(Symbol::close)) lexer_.fail_expecting("a closing bracket");
    bracket.role = Role::group;
    return;
  }
  expansion_.end_term();
  if (!expansion_.is_constant()) place_.fail("Mod(..., polynomial) holds a variable; --ring must name its generator");
  bracket.residue = expansion_.close_constant();
  expansion_.open();
  elements_ = Elements::polynomial;
  saw_generator_ = false;
  read_operand();
}

void ExpressionParser::check_modulus() {
  if (!expansion_.is_constant() || !saw_generator_ || !context_.codec.is_zero(expansion_.close_constant().data())) {
    place_.fail("the second argument of Mod is not the modulus of --ring");
  }
}

void ExpressionParser::close() {
  Bracket bracket = std::move(brackets_.back());
  brackets_.pop_back();
  const char closing = closing_of(bracket.token.text[0]);
  if (lexer_.peek().text[0] != closing) lexer_.fail_expecting(quote({&closing, 1}));
  if (bracket.role == Role::residue) lexer_.fail_expecting("a comma and a modulus");
  expansion_.end_term();
  lexer_.take();
  dividing_ = bracket.dividing;
  elements_ = bracket.elements;
  after_number_ = false;
  const std::optional<NTL::ZZ> raised = exponent();
  if (bracket.role == Role::modulus) {
    check_modulus();
    use_constant(bracket.residue, raised);
  } else if (expansion_.is_constant()) {
    scratch_ = expansion_.close_constant();
    use_constant(scratch_, raised);
  } else {
    if (dividing_) place_.fail("a division by variables, so this is not a polynomial");
    expansion_.close(raised ? variable_exponent(*raised) : 1);
  }
}

void ExpressionParser::check_juxtaposition() const {
  const Token& next = lexer_.peek();
  if (next.kind == Symbol::number && (after_number_ || next.text[0] == '.')) {
    lexer_.place().fail("two numbers side by side, at " + quote(next.text) + "; an operator or a comma is missing");
  }
  // A bracket that may hold a list of lines must not make a product of them.
  if (next.starts_line && brackets_.back().leading && brackets_.back().token.text != "(") {
    lexer_.fail_expecting("an operator or a comma");
  }
}

SparseSum ExpressionParser::parse(Lines lines, size_t indent, std::vector<Token>& lists) {
  leading_ = true;
  read_operand();
  for (;;) {
    const Token& next = lexer_.peek();
    if (next.starts_line && brackets_.empty()) {
      const bool new_negative = lines == Lines::one_each && next.kind == Symbol::minus && lexer_.indent() <= indent;
      if (new_negative || at_operand() || next.text == "%") break;
    }
    if (next.kind == Symbol::plus || next.kind == Symbol::minus) {
      expansion_.end_term();
      read_operand();
    } else if (next.kind == Symbol::times || next.kind == Symbol::divide) {
      dividing_ = lexer_.take().kind == Symbol::divide;
      read_operand();
    } else if (at_operand()) {
      check_juxtaposition();
      read_operand();
    } else if (brackets_.empty()) {
      break;
    } else if (next.kind == Symbol::close) {
      close();
    } else if (next.text == "," && brackets_.back().role == Role::residue) {
      start_modulus();
    } else if (next.kind == Symbol::separator && brackets_.back().leading) {
      for (const Bracket& bracket : brackets_) lists.push_back(bracket.token);
      brackets_.clear();
      break;
    } else if (next.kind == Symbol::end) {
      Place{place_.file, brackets_.back().token.line}.fail(quote(brackets_.back().token.text) + " is never closed");
    } else {
      lexer_.fail_expecting("an operator or a closing bracket");
    }
  }
  expansion_.end_term();
  return expansion_.take();
}

}  // namespace mpeval
