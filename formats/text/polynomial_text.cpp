#include "formats/text/polynomial_text.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "formats/characters.hpp"
#include "formats/text/ambiguity.hpp"
#include "formats/text/comments.hpp"
#include "formats/text/display.hpp"
#include "formats/text/expression.hpp"
#include "formats/text/numbers.hpp"

namespace mpeval {
namespace {

template <size_t n>
bool is_among(std::string_view word, const std::array<std::string_view, n>& words) {
  return std::ranges::find(words, word) != words.end();
}

bool has_power_sign(Lexer lexer) {
  while (!lexer.at(Symbol::end) && !lexer.at(Symbol::power) && !lexer.at(Symbol::superscript)) lexer.take();
  return !lexer.at(Symbol::end);
}

/// Whether separators, and not lines, divide a text of several lines.
bool has_outer_separator(std::string_view text, Place start) {
  const auto occurs = [&](char c) { return trim(text).find(c) != std::string_view::npos; };
  if (!occurs('\n') || !(occurs(',') || occurs(';') || occurs('$'))) return false;
  Lexer lexer(text, start);
  for (long depth = 0; !lexer.at(Symbol::end); lexer.take()) {
    if (lexer.at(Symbol::separator) && depth == 0) return true;
    depth += lexer.at(Symbol::open) ? 1 : lexer.at(Symbol::close) ? -1 : 0;
  }
  return false;
}

/// Reads what surrounds the expressions: labels, separators and the brackets of lists.
class ListParser {
 public:
  ListParser(std::string_view text, Place start, Scope& scope, const ReadContext& context)
      : lexer_(text, start, scope.has_e()), scope_(scope), context_(context) {
    lexer_.watch_comments(comments_);
  }

  std::vector<SparseSum> run(bool separated) {
    ExpressionParser expressions(lexer_, scope_, context_);
    LineEnds line_ends(separated);
    std::vector<SparseSum> members;
    for (bool divided = true; skip_type_lines(), !lexer_.at(Symbol::end); divided = read_ending()) {
      const Lexer before = lexer_;
      const bool labelled = skip_label();
      if (!divided && (!lists_.empty() || (separated && !labelled)))
        lexer_.fail_expecting("an operator or a separator");
      const Lexer after = lexer_;
      const bool is_poly = skip_wrapper();
      line_ends.start(before, after, !lists_.empty());
      members.push_back(expressions.parse(line_ends, lists_));
      if (is_poly) skip_poly_arguments();
    }
    if (!lists_.empty()) at(lists_.back()).fail(quote(lists_.back().text) + " is never closed");
    check_labels();
    check_comments(comments_, scope_, lexer_.place().file, context_.on_warning);
    line_ends.conclude(context_.on_warning);
    expressions.conclude();
    return members;
  }

  /// The x and y of each f(x, y) = ...
  const std::vector<std::vector<Token>>& argument_lists() const { return argument_lists_; }

 private:
  Place at(const Token& token) const { return {lexer_.place().file, token.line}; }

  void check_labels() const {
    bool warned = false;
    for (const Token& label : labels_) {
      if (scope_.uses(label.text)) at(label).fail(quote(label.text) + " both names a polynomial and is a variable");
      if (scope_.declaration() == nullptr || !scope_.declares(label.text) || std::exchange(warned, true)) continue;
      at(label).note(context_.on_warning, "taking " + quote(label.text) + " as the polynomial's label, though it is " +
                                              "declared too; in an equation, move the right side to the left");
    }
  }

  /// Macaulay2 follows a result with its type, as in "o3 : R".
  void skip_type_lines() {
    while (lexer_.peek().text.starts_with('o') && is_digits(lexer_.peek().text.substr(1))) {
      Lexer ahead = lexer_;
      ahead.take();
      if (!ahead.at(Symbol::colon) || !ahead.peek().spaced) return;
      if (labels_.empty() || labels_.back().text != lexer_.peek().text) {
        lexer_.place().note(context_.on_warning, "skipping this line as a type, as Macaulay2 prints it; if " +
                                                     quote(lexer_.peek().text) + " is a label, write = after it");
      }
      lexer_.skip_rest_of_line();
    }
  }

  /// Skips "f =", "f(x, y) :=", "f:", "poly f =", "%1 =", "(%o1)" or "[1]:", and tells whether there was one.
  bool skip_label() {
    Lexer ahead = lexer_;
    if (ahead.accept("(") && ahead.accept("%") && ahead.accept(Symbol::name) && ahead.accept(")")) {
      return lexer_ = ahead, true;
    }
    ahead = lexer_;
    if (ahead.accept("%") && ahead.accept(Symbol::number) && ahead.accept(Symbol::equals)) return lexer_ = ahead, true;
    ahead = lexer_;
    if (ahead.accept("[") && ahead.accept(Symbol::number) && ahead.accept("]") && ahead.accept(Symbol::colon) &&
        !ahead.at(Symbol::end)) {
      return lexer_ = ahead, true;
    }
    ahead = lexer_;
    if (is_among<3>(ahead.peek().text, {"poly", "ideal", "list"})) ahead.take();
    if (!ahead.at(Symbol::name)) ahead = lexer_;
    const Token label = ahead.peek();
    if (!ahead.accept(Symbol::name)) return false;
    std::vector<Token> arguments;
    if (ahead.accept(Symbol::open)) {
      do {
        arguments.push_back(ahead.peek());
        if (!ahead.accept(Symbol::name)) return false;
      } while (ahead.accept(","));
      if (!ahead.accept(Symbol::close)) return false;
    }
    const bool colon = ahead.accept(Symbol::colon);
    // Maple ends a statement with a colon.
    if (colon ? ahead.at(Symbol::end) || ahead.peek().starts_line : !ahead.accept(Symbol::equals)) return false;
    labels_.push_back(label);
    if (!arguments.empty()) argument_lists_.push_back(std::move(arguments));
    return lexer_ = ahead, true;
  }

  /// Skips a word such as "ideal" before a list, and tells whether it is SymPy's Poly.
  bool skip_wrapper() {
    Lexer ahead = lexer_;
    std::vector<Token> outer;
    while (ahead.at(Symbol::open) && outer.size() < 2) outer.push_back(ahead.take());
    const std::string_view word = ahead.peek().text;
    if (!is_among<7>(word, {"Poly", "ideal", "Ideal", "matrix", "Matrix", "vector", "List"})) return false;
    ahead.take();
    if (!ahead.at(Symbol::open)) return false;
    lists_.insert(lists_.end(), outer.begin(), outer.end());
    if (word == "Poly") lists_.push_back(ahead.take());
    lexer_ = ahead;
    // Maple prints Matrix(2, 2, [[...], [...]]), with the size first.
    if (const Token open = ahead.take(); lower_case(word) == "matrix" && open.text == "(") {
      size_t sizes = 0;
      while (ahead.accept(Symbol::number) && ahead.accept(",")) {
        if (++sizes > 2 || !ahead.at("[")) continue;
        lists_.push_back(open);
        lexer_ = ahead;
      }
    }
    return word == "Poly";
  }

  /// The ", x, y, modulus=7" or ", x, domain='GF(7)'" of a Poly.
  void skip_poly_arguments() {
    if (!lexer_.at(",")) return;
    for (size_t depth = 0; !lexer_.at(Symbol::end) && (depth > 0 || !lexer_.at(Symbol::close));) {
      const Token token = lexer_.take();
      depth += token.kind == Symbol::open ? 1 : token.kind == Symbol::close ? -1 : 0;
      if (token.text == "modulus" && lexer_.accept(Symbol::equals)) {
        check_characteristic(read_integer(lexer_), context_.codec, at(token));
      } else if (token.text.starts_with("GF(")) {
        Lexer order(token.text.substr(2), at(token));
        check_characteristic(read_integer(order), context_.codec, at(token));
      }
    }
  }

  /// Reads closing brackets and a separator. Returns false if only a line end follows the polynomial.
  bool read_ending() {
    bool divided = false;
    for (bool closed = false;; lexer_.take()) {
      const bool after_list = std::exchange(closed, false);
      // msolve ends a basis with "]:". Its lists of solutions, which are nested, are no polynomials.
      is_nested_ = is_nested_ || lists_.size() > 1;
      const bool is_statement = !labels_.empty() || (lists_.empty() && !is_nested_ && lexer_.follows("]"));
      if (lexer_.at(Symbol::close) && !lists_.empty() && lexer_.peek().text[0] == closing_of(lists_.back().text[0])) {
        lists_.pop_back();
        closed = true;
        divided = false;
      } else if (!divided && (lexer_.at(Symbol::separator) || (lexer_.at(Symbol::colon) && is_statement))) {
        divided = true;
      } else if (!after_list || !lexer_.at("~")) {  // PARI/GP's mark of a column vector.
        break;
      }
    }
    if (divided || lexer_.at(Symbol::end)) return divided;
    if (lexer_.at(Symbol::equals) || lexer_.at("==")) {
      lexer_.place().fail("this is an equation; move its right side to the left and drop the '='");
    }
    if (!lexer_.peek().starts_line) lexer_.fail_expecting("an operator");
    if (lexer_.at(Symbol::plus)) lexer_.fail_expecting("a polynomial after the list");
    return false;
  }

  Lexer lexer_;
  Scope& scope_;
  const ReadContext& context_;
  std::vector<Token> lists_;
  bool is_nested_ = false;
  std::vector<Token> labels_;
  std::vector<Token> comments_;
  std::vector<std::vector<Token>> argument_lists_;
};

/// The arguments of f(x, y) = ... are names in the text, and must not suggest another order than the natural one.
void enter_arguments(const std::vector<Token>& arguments, Scope& scope, std::string_view file) {
  std::string previous;
  for (const Token& token : arguments) {
    const Place place{file, token.line};
    // Mathematica writes f[x_, y_].
    const std::string_view name = token.text.substr(0, token.text.size() - (token.text.ends_with('_') ? 1 : 0));
    if (name.empty()) place.fail("an argument has no name");
    if (!natural_less(std::exchange(previous, canonical_name(name)), canonical_name(name))) {
      place.fail("these arguments are not in natural order; give the columns' order with ReadOptions::variables");
    }
    scope.resolve(name, place);
  }
}

}  // namespace

std::vector<std::string> ParsedPolynomials::names_of(const std::vector<size_t>& numbers) const {
  std::vector<std::string> chosen(numbers.size());
  std::ranges::transform(numbers, chosen.begin(), [&](size_t number) { return names[number]; });
  return chosen;
}

void ParsedPolynomials::sort_naturally(std::vector<size_t>& numbers) const {
  std::vector<std::string> keys(names.size());
  std::ranges::transform(names, keys.begin(), canonical_name);
  std::ranges::sort(numbers, [&](size_t a, size_t b) { return natural_less(keys[a], keys[b]); });
}

Polynomials ParsedPolynomials::arrange(const RingSpec& ring, const std::vector<size_t>& order) const {
  std::vector<size_t> positions(names.size());
  bool unchanged = true;
  for (size_t i = 0; i < order.size(); ++i) {
    positions[order[i]] = i;
    unchanged = unchanged && order[i] == i;
  }
  Polynomials result{ring, {}};
  std::vector<Power> powers;
  for (const SparseSum& member : members) {
    MonomialList renamed;
    for (size_t i = 0; i < member.size() && !unchanged; ++i) {
      powers.clear();
      for (const auto& [variable, exponent] : member.monomial(i)) powers.push_back({positions[variable], exponent});
      std::ranges::sort(powers, {}, &Power::variable);
      renamed.push_back(powers);
    }
    result.members.push_back(Terms::collect(ring, std::max<size_t>(order.size(), 1),
                                            unchanged ? member.monomials() : renamed, member.coefficient(0)));
  }
  return result;
}

ParsedPolynomials parse_polynomials(std::string_view text, Place start, const Declaration* declared,
                                    const ReadContext& context, bool separated) {
  refuse_two_dimensions(text, start);
  refuse_matrix_rows(text, start);
  Scope scope(context.codec.ring().generator, declared, !has_power_sign(Lexer(text, start)), indexes_z(text));
  ListParser parser(text, start, scope, context);
  ParsedPolynomials parsed{parser.run(separated || has_outer_separator(text, start)), {}, {}};
  if (parsed.members.empty()) Place{start.file}.fail("there is no polynomial here");
  if (declared == nullptr) {
    for (const auto& arguments : parser.argument_lists()) enter_arguments(arguments, scope, start.file);
  }
  check_meanings(scope, text, start.file, context);

  parsed.names = scope.names();
  for (size_t v = 0; v < parsed.names.size(); ++v) {
    if (scope.first_lines()[v]) parsed.used.push_back(v);
  }
  if (declared == nullptr) parsed.sort_naturally(parsed.used);
  const double bytes = 16.0 * parsed.members.size() * parsed.used.size();
  if (bytes > context.memory) Place{start.file}.refuse("so many polynomials and variables pass the memory limit");
  return parsed;
}

}  // namespace mpeval
