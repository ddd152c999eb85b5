#include <array>
#include <string>
#include <string_view>

#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

struct Spellings {
  std::string_view library;
  std::string_view command;
  std::string_view python;
};

/// Every setting that a message of the library may name.
constexpr std::array<Spellings, 15> settings{{
    {"the argument `ring`", "--ring", "ring="},
    {"ReadOptions::variables", "--vars", "vars="},
    {"Elements::packed", "--elements packed", "elements='packed'"},
    {"Elements::polynomial", "--elements polynomial", "elements='polynomial'"},
    {"FirstRow::header", "--first-row header", "first_row='header'"},
    {"FirstRow::point", "--first-row point", "first_row='point'"},
    {"Options::algorithm", "--algorithm", "algorithm="},
    {"Options::block_size", "--block-size", "block_size="},
    {"Options::depth", "--depth", "depth="},
    {"Options::memory", "--memory", "memory="},
    {"Options::one_off", "--one-off", "one_off="},
    {"Options::product", "--product", "product="},
    {"Options::threads", "--threads", "threads="},
    {"OneOff::slices", "--one-off slices", "one_off='slices'"},
    {"RandomPolynomial::terms", "--terms", "terms="},
}};

}  // namespace

std::string reword(std::string_view message, Caller caller) {
  constexpr std::string_view assignment = " = \"";
  std::string text(message);
  for (const auto& [library, command, python] : settings) {
    for (size_t at = text.find(library); at != std::string::npos; at = text.find(library, at)) {
      std::string own(caller == Caller::command ? command : python);
      size_t end = at + library.size();
      const size_t value = end + assignment.size();
      if (text.compare(end, assignment.size(), assignment) == 0 && text.find('"', value) != std::string::npos) {
        end = text.find('"', value) + 1;
        const std::string word = text.substr(value, end - 1 - value);
        own += caller == Caller::command ? ' ' + word : '\'' + word + '\'';
      }
      text.replace(at, end - at, own);
    }
  }
  return text;
}

}  // namespace mpeval
