#include "cli/suggest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mpeval::cli {
namespace {

/// Levenshtein's distance, except that a word is at distance 1 from one that it is a good part of.
size_t distance(const std::string& a, const std::string& b) {
  const auto within = [](const std::string& part, const std::string& whole) {
    return part.size() >= 4 && whole.find(part) != std::string::npos;
  };
  if (within(a, b) || within(b, a)) return 1;
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(const std::string& word, const std::vector<std::string>& choices) {
  if (choices.empty()) return {};
  const std::string nearest = std::ranges::min(choices, {}, [&](const std::string& c) { return distance(word, c); });
  if (distance(word, nearest) <= std::min<size_t>(word.size() / 2, 2 + word.size() / 8)) {
    return "; did you mean " + nearest + '?';
  }
  std::string all;
  for (const std::string& choice : choices) all += (all.empty() ? "; the choices are " : ", ") + choice;
  return all;
}

}  // namespace mpeval::cli
