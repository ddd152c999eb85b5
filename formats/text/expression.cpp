#include "formats/text/expression.hpp"

#include <algorithm>
#include <utility>

#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"
#include "formats/characters.hpp"
#include "formats/limits.hpp"
#include "formats/text/gap.hpp"
#include "formats/text/numbers.hpp"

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
  place.fail("the modulus " + quote(decimal(modulus)) + " here differs from the ring's, " +
             quote(decimal(codec.characteristic())));
}

ExpressionParser::ExpressionParser(Lexer& lexer, Scope& scope, const ReadContext& context)
    : lexer_(lexer),
      scope_(scope),
      context_(context),
      place_(lexer.place()),
      expansion_(context.codec, context.memory),
      elements_(context.elements),
      scratch_(context.codec.width()) {}

std::optional<NTL::ZZ> ExpressionParser::exponent() {
  if (!lexer_.at(Symbol::superscript) && !lexer_.accept(Symbol::power)) return std::nullopt;
  after_coefficient_ = after_name_ = false;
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
  if (NTL::NumBits(exponent) > 64 || value > max_exponent) refuse_exponent();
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
  if (lexer_.peek().text[0] == 'Z') {
    if (std::optional<GapGenerator> generator = take_gap_generator(lexer_, scope_, context_.codec)) {
      term_.may_end_coefficient = generator->is_large && term_.follows_constant;
      return use_constant(generator->value, exponent());
    }
  }
  after_name_ = true;
  const std::string_view name = lexer_.take().text;
  const std::vector<Power>& powers = scope_.resolve(name, place_);
  const std::optional<NTL::ZZ> raised = exponent();
  for (const Power& power : powers) {
    const bool is_raised = raised && &power == &powers.back();
    if (power.variable == Scope::generator) {
      saw_generator_ = true;
      scratch_ = context_.codec.generator();
      const NtlLock lock;
      const NTL::ZZ own = to_integer({&power.exponent, 1});
      use_constant(scratch_, is_raised ? own * *raised : own);
    } else {
      if (term_.may_end_coefficient) {
        place_.fail(
            "GAP prints a coefficient such as 1+Z(2,20) without brackets, so the constant before this term may "
            "belong to it; put each coefficient in brackets, and the constant term last");
      }
      term_.has_variable = true;
      if (dividing_) place_.fail("a division by " + quote(name) + ", so this is not a polynomial");
      expansion_.multiply({power.variable, is_raised ? variable_exponent(*raised, power.exponent) : power.exponent});
    }
  }
}

/// Opens `Mod(` or GAP's `ZmodnZObj(`, and refuses any other function. A single letter before a bracket is a factor.
bool ExpressionParser::read_call() {
  const std::string_view name = lexer_.peek().text;
  if (name.size() < 2 || !is_ascii_letter(name[0]) || !(is_ascii_letter(name[1]) || name[1] == '\\')) return false;
  Lexer ahead = lexer_;
  ahead.take();
  if (!ahead.at(Symbol::open)) return false;
  const std::string word = unwrapped(name);
  if (word == "ZmodpZObj" || word == "ZmodnZObj" || (!ahead.peek().spaced && (word == "Mod" || word == "mod"))) {
    lexer_.take();
    open(Role::residue);
    return true;
  }
  if (ahead.peek().spaced || scope_.knows(name) || (scope_.declaration() != nullptr && !is_reserved(name)))
    return false;
  place_.fail(quote(name) + " before a bracket looks like a function; if it is a variable, write * after it");
}

void ExpressionParser::open(Role role) {
  leading_ = leading_ && role == Role::group;
  brackets_.push_back({lexer_.take(), role, leading_, std::exchange(dividing_, false), elements_, {}});
  if (brackets_.size() > limits::nesting) {
    place_.refuse("brackets are nested past the limit of " + std::to_string(limits::nesting));
  }
  term_ = {};
  expansion_.open();
}

/// Beside 3x2, the literal 0x1 may mean 0*x1. Beside e, 10e-1 may mean 10*e - 1.
void ExpressionParser::watch_number(std::string_view number) {
  const auto mark = std::ranges::find_if_not(number, [](char c) { return is_digit(c); });
  if (mark != number.end() && (*mark == 'e' || *mark == 'E') && !bare_float_) {
    bare_float_ = Token{Symbol::number, number, place_.line};
  }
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
  after_coefficient_ = after_number_ = lexer_.at(Symbol::number);
  after_name_ = false;
  if (lexer_.at(Symbol::name)) return read_name();
  if (!after_number_) lexer_.fail_expecting("a number, a variable or a bracket");
  const std::string_view number = lexer_.take().text;
  read_number(scratch_.data(), number, context_.codec, elements_, place_);
  watch_number(number);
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
  if (!expansion_.is_constant()) place_.fail("Mod(..., polynomial) holds a variable; the ring must name its generator");
  bracket.residue = expansion_.close_constant();
  expansion_.open();
  elements_ = Elements::polynomial;
  saw_generator_ = false;
  read_operand();
}

void ExpressionParser::check_modulus() {
  if (!expansion_.is_constant() || !saw_generator_ || !context_.codec.is_zero(expansion_.close_constant().data())) {
    place_.fail("the second argument of Mod is not the modulus of the ring");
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
  after_coefficient_ = after_name_ = after_number_ = false;
  term_ = {.has_variable = !expansion_.is_constant()};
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

void ExpressionParser::check_juxtaposition() {
  const Token& next = lexer_.peek();
  if (next.kind == Symbol::number && (after_number_ || next.text[0] == '.')) {
    lexer_.place().fail("two numbers side by side, at " + quote(next.text) + "; an operator or a comma is missing");
  }
  // A bracket that may hold a list of lines must not make a product of them.
  if (next.starts_line && brackets_.back().leading && brackets_.back().token.text != "(") {
    lexer_.fail_expecting("an operator or a comma");
  }
  if (!next.spaced) {
    if (!after_name_ || next.kind != Symbol::open || possible_index_) return;
    Lexer ahead = lexer_;
    ahead.take();
    if (!ahead.accept(Symbol::minus)) ahead.accept(Symbol::plus);
    if (ahead.accept(Symbol::number) && ahead.at(Symbol::close)) possible_index_ = next;
  } else if (!next.starts_line && (lexer_.follows("\t") || lexer_.follows("  "))) {
    if (!after_gap_) after_gap_ = next;
  } else if (!after_coefficient_ && !after_blank_ && lexer_.follows(" ")) {
    after_blank_ = next;
  }
}

void ExpressionParser::conclude() const {
  const auto at = [&](const Token& token) { return Place{place_.file, token.line}; };
  if (bare_float_ && scope_.declaration() == nullptr && scope_.has_e()) {
    at(*bare_float_)
        .fail(quote(bare_float_->text) +
              " may be a float or a product; declare the variables with ReadOptions::variables");
  }
  // Where products are written with *, or the gap is wide, a blank may divide polynomials.
  if (const std::optional<Token> factor = after_gap_ || !saw_star_ ? after_gap_ : after_blank_) {
    at(*factor).note(context_.on_warning, "taking the blank before " + quote(factor->text) +
                                              " as a product; write * there, or a comma between polynomials");
  }
  if (possible_index_) {
    at(*possible_index_)
        .note(context_.on_warning, "taking a number in brackets after a name as a factor, not as an " +
                                       std::string("index; write * there, or the index as in x[1]"));
  }
}

SparseSum ExpressionParser::parse(LineEnds& line_ends, std::vector<Token>& lists) try {
  leading_ = true;
  term_ = {};
  read_operand();
  for (;;) {
    const Token& next = lexer_.peek();
    if (next.starts_line && brackets_.empty() && line_ends.ends_before(lexer_)) break;
    if (next.kind == Symbol::plus || next.kind == Symbol::minus) {
      expansion_.end_term();
      term_ = {.follows_constant = !term_.has_variable};
      read_operand();
    } else if (next.kind == Symbol::times || next.kind == Symbol::divide) {
      saw_star_ = saw_star_ || next.text[0] == '*';
      dividing_ = lexer_.take().kind == Symbol::divide;
      read_operand();
    } else if (lexer_.at_operand()) {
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
} catch (const ExpansionLimit& limit) {
  place_.refuse(limit.what());
}

}  // namespace mpeval
