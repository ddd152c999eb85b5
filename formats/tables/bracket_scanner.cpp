#include "formats/tables/bracket_scanner.hpp"

#include <algorithm>
#include <array>

#include "formats/characters.hpp"
#include "formats/limits.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

constexpr size_t npos = std::string_view::npos;

size_t word_length(std::string_view text) {
  const auto ends = [](char c) { return !is_ascii_letter(c) && !is_digit(c) && c != '_' && c != '.' && c != '%'; };
  return std::ranges::find_if(text, ends) - text.begin();
}

std::string_view skip_space(std::string_view text) {
  for (;;) {
    while (is_blank(byte_at(text, 0)) || text.starts_with("\\\n")) text.remove_prefix(1);
    if (!text.starts_with('#') && !text.starts_with("//")) return text;
    take_line(text);
  }
}

/// Skips "points =", "points :=" or "Out[1]//InputForm=".
std::string_view skip_label(std::string_view text) {
  text = skip_space(text);
  constexpr size_t longest_output_label = 32;
  const size_t equals = text.starts_with("Out[") ? text.substr(0, longest_output_label).find('=') : npos;
  const size_t length = equals != npos ? equals : word_length(text);
  const std::string_view after = skip_space(text.substr(length));
  if (length == 0 || is_digit(text[0])) return text;
  if (after.starts_with(":=")) return skip_space(after.substr(2));
  return after.starts_with('=') || after.starts_with(':') ? skip_space(after.substr(1)) : text;
}

/// The length of a word such as "array" before a bracket, or 0.
size_t wrapper_length(std::string_view text) {
  static constexpr std::array<std::string_view, 9> words{"array",  "np.array", "numpy.array", "matrix",   "mat",
                                                         "vector", "tensor",   "list",        "np.matrix"};
  if (!is_ascii_letter(byte_at(text, 0))) return 0;
  const size_t length = word_length(text);
  const bool known = std::ranges::find(words, lower_case(text.substr(0, length))) != words.end();
  return known && is_opening(byte_at(text, length)) ? length : 0;
}

/// Whether the round or angle bracket that starts the text holds cells or rows. Empty if the text ends before that
/// shows.
std::optional<bool> holds_list(std::string_view text) {
  if (text.starts_with('<')) {
    const size_t mark = text.find_first_of(",>\n");
    return mark == npos ? std::nullopt : std::optional(text[mark] != '>');
  }
  // Only the comma of a Mod(1, 2) belongs to an element.
  size_t depth = 0;
  size_t call_depth = npos;
  for (size_t i = 0; i < text.size(); ++i) {
    if (is_opening(text[i])) {
      if (call_depth == npos && i > 0 && is_ascii_letter(text[i - 1])) call_depth = depth;
      ++depth;
    } else if (is_closing(text[i])) {
      if (--depth == 0) return false;
      if (depth == call_depth) call_depth = npos;
    } else if ((text[i] == ',' || text[i] == ';' || text[i] == ':') && call_depth == npos) {
      return true;
    }
  }
  return std::nullopt;
}

bool may_group(std::string_view text) { return text.starts_with('(') || text.starts_with('<'); }

/// Whether the text starts with a bracket that holds cells or rows, unlike those of (a+1)*a and <NA>.
bool opens_list(std::string_view text) {
  if (may_group(text)) return holds_list(text).value_or(false);
  return is_opening(byte_at(text, 0)) || wrapper_length(text) > 0;
}

/// Whether more text could change what its start means. The margin covers every keyword, and what a message quotes.
bool is_unsettled(std::string_view text) {
  constexpr size_t margin = 64;
  return text.size() < margin || (may_group(text) && !holds_list(text)) ||
         (text.starts_with("dtype=") && text.find(')') == npos);
}

struct Gaps {
  size_t count = 0;
  size_t last = 0;
};

/// The commas outside brackets, and the ends of the runs of blanks there that stand between a number and a digit.
std::pair<Gaps, Gaps> find_gaps(std::string_view row) {
  Gaps commas;
  Gaps blanks;
  size_t depth = 0;
  char before = 0;
  for (size_t i = 0; i < row.size(); ++i) {
    depth += is_opening(row[i]) ? 1 : is_closing(row[i]) ? -1 : 0;
    if (depth == 0 && row[i] == ',') commas = {commas.count + 1, i};
    if (!is_blank(row[i])) {
      before = row[i];
    } else if (depth == 0 && (is_digit(before) || before == '.') && is_digit(byte_at(row, i + 1))) {
      blanks = {blanks.count + 1, i};
    }
  }
  return {commas, blanks};
}

}  // namespace

bool is_bracketed_list(std::string_view text) { return opens_list(skip_label(text)); }

bool is_bracketed_list(TextWindow& window) {
  for (; !window.is_last(); window.extend(window.text().size())) {
    const std::string_view start = skip_space(window.text());
    if (!is_unsettled(skip_space(start.substr(word_length(start)))) && !is_unsettled(skip_label(start))) break;
  }
  return is_bracketed_list(window.text());
}

BracketScanner::BracketScanner(std::string_view text, std::string_view file, size_t line)
    : rest_(text), place_{file, line} {
  move_to(skip_label(text));
}

std::optional<std::string_view> BracketScanner::next() {
  for (;;) {
    const std::string_view ahead = skip_space(rest_);
    if (extend_if(is_unsettled(ahead))) continue;
    move_to(ahead);
    if (rest_.empty()) {
      if (!open_.empty()) Place{place_.file, open_.back().line}.fail("this bracket is never closed");
      return std::nullopt;
    }
    if (in_row_) {
      if (const std::string_view row = take_row(); !row.empty()) return row;
    } else if (opens_list(rest_)) {
      open();
    } else if (is_closing(rest_[0]) || rest_[0] == '>') {
      close();
    } else if (rest_[0] == ',' || rest_[0] == ';' || (rest_[0] == '~' && !in_matrix_) || rest_.starts_with("@}") ||
               (open_.empty() && (rest_[0] == '$' || rest_[0] == ':'))) {
      rest_.remove_prefix(1);
    } else if (rest_.starts_with("dtype=") && !open_.empty()) {
      move_to(rest_.substr(std::min(rest_.find(')'), rest_.size())));
    } else {
      place_.fail("expected a point in brackets, found " + quote(rest_.substr(0, rest_.find_first_of(",\n"))));
    }
  }
}

void BracketScanner::move_to(std::string_view rest) {
  place_.line += std::count(rest_.begin(), rest_.end() - rest.size(), '\n');
  rest_ = rest;
}

bool BracketScanner::extend_if(bool is_short) {
  if (!is_short || window_ == nullptr || window_->is_last()) return false;
  rest_ = window_->extend(rest_.size());
  return true;
}

void BracketScanner::open() {
  if (piece_separator_ != 0) refuse_width();
  const size_t word = wrapper_length(rest_);
  const char closing = rest_[word] == '<' ? '>' : closing_of(rest_[word]);
  // Magma's indexed set is {@ ... @}.
  const std::string_view inside = skip_space(rest_.substr(word + (rest_.starts_with("{@") ? 2 : 1)));
  if (extend_if(is_unsettled(inside))) return;
  in_row_ = !opens_list(inside);
  in_matrix_ = false;
  const size_t depth = (open_.empty() ? 0 : open_.back().depth) + (word == 0 || in_row_ ? 1 : 0);
  if (depth > 2 || open_.size() > 8) place_.fail("the brackets are nested too deeply for a list of points");
  open_.push_back({closing, place_.line, depth});
  move_to(inside);
}

void BracketScanner::close() {
  if (open_.empty() || rest_[0] != open_.back().closing) place_.fail(quote(rest_.substr(0, 1)) + " closes no bracket");
  open_.pop_back();
  rest_.remove_prefix(1);
}

std::string_view BracketScanner::take_row() {
  const char closing = open_.back().closing;
  const auto ends_row = [&](char c) { return c == ';' || c == closing || is_closing(c) || c == '@'; };
  size_t end = 0;
  for (size_t depth = 0; end < rest_.size() && (depth > 0 || !ends_row(rest_[end])); ++end) {
    if (rest_[end] == '#') place_.fail("a comment cannot stand within a point");
    depth += is_opening(rest_[end]) ? 1 : is_closing(rest_[end]) ? -1 : 0;
  }
  if (end == rest_.size() && window_ != nullptr && !window_->is_last()) return take_piece();
  const std::string_view row = trim_wrapped(rest_.substr(0, end));
  const bool goes_on = byte_at(rest_, end) == ';';
  if (piece_separator_ != 0 && goes_on) refuse_width();
  in_matrix_ = in_matrix_ || goes_on;
  in_row_ = goes_on;
  if (row.empty() && open_.back().depth > 1) place_.fail("a point is empty");
  if (row_depth_ != 0 && row_depth_ != open_.back().depth) place_.fail("the points are not all nested alike");
  row_depth_ = open_.back().depth;
  in_braces_ = closing == '}';
  move_to(rest_.substr(end + (goes_on ? 1 : 0)));
  return row;
}

std::string_view BracketScanner::take_piece() {
  if (piece_separator_ != 0 || (row_depth_ == 0 && open_.back().depth == 1 && rest_.size() > limits::variables)) {
    const auto [commas, blanks] = find_gaps(rest_);
    const char separator = piece_separator_ != 0 ? piece_separator_ : commas.count > 0 ? ',' : ' ';
    const Gaps& gaps = separator == ',' ? commas : blanks;
    if (gaps.count > (piece_separator_ != 0 ? 0 : limits::variables)) {
      piece_separator_ = separator;
      row_depth_ = 1;
      const std::string_view piece = rest_.substr(0, gaps.last + 1);
      move_to(rest_.substr(piece.size()));
      return piece;
    }
  }
  extend_if(true);
  return {};
}

}  // namespace mpeval
