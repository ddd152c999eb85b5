#include "formats/cost_file.hpp"

#include <array>
#include <charconv>
#include <map>
#include <vector>

#include "formats/place.hpp"
#include "system/processor.hpp"

namespace mpeval {
namespace {

/// No working processor, emulator or debugging build is further than this from the built-in costs.
constexpr int largest_ratio = 1000;

struct Entry {
  std::string name;
  size_t level;
  double Costs::*member;
};

std::vector<Entry> entries() {
  std::vector<Entry> all;
  for (size_t level = 0; level <= static_cast<size_t>(supported_isa()); ++level) {
    for (const auto& [name, member] : cost_names()) {
      if (built_in_costs()[level].*member == 0) continue;
      all.push_back({std::string(isa_name(static_cast<Isa::Level>(level))) + '.' + std::string(name), level, member});
    }
  }
  return all;
}

/// Unlike a stream's, this does not depend on the locale.
std::string three_digits(double seconds) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), seconds, std::chars_format::scientific, 2).ptr};
}

constexpr std::string_view blanks = " \t";

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

struct Line {
  std::string_view value;
  Place place;
};

std::map<std::string_view, Line> named_lines(std::string_view text, std::string_view file) {
  std::map<std::string_view, Line> lines;
  for (Place place{file, 1}; !text.empty(); ++place.line) {
    const size_t end = text.find('\n');
    // What is left of a number may be another number.
    if (end == std::string_view::npos) place.fail("the last line has no end, so the file may be cut short");
    const std::string_view line = without_blanks(text.substr(0, end));
    text.remove_prefix(end + 1);
    if (line.empty() || line[0] == '#') continue;
    const std::string_view name = line.substr(0, line.find_first_of(blanks));
    if (name == line) place.fail("expected a name and a value, and found " + quote(line));
    if (!lines.emplace(name, Line{without_blanks(line.substr(name.size())), place}).second)
      place.fail(quote(name) + " is given twice");
  }
  return lines;
}

}  // namespace

std::string format_costs(const CostTable& table) {
  std::string text =
      "# Seconds per step of each kernel, as `mpeval tune` measured them.\nprocessor " + processor_model() + '\n';
  for (const auto& [name, level, member] : entries()) text += name + ' ' + three_digits(table[level].*member) + '\n';
  return text;
}

CostTable parse_costs(std::string_view text, std::string_view file) {
  std::map<std::string_view, Line> lines = named_lines(text, file);
  const auto take = [&](std::string_view name) {
    const auto node = lines.extract(name);
    if (!node) Place{file}.fail(quote(name) + " is missing");
    return node.mapped();
  };
  if (const auto [model, place] = take("processor"); model != processor_model()) {
    place.fail("it was measured on another processor, " + quote(model) + ", and this is " + quote(processor_model()));
  }
  CostTable table = built_in_costs();
  for (const auto& [name, level, member] : entries()) {
    const auto [value, place] = take(name);
    const double built_in = table[level].*member;
    double& seconds = table[level].*member;
    const char* end = value.data() + value.size();
    if (const auto read = std::from_chars(value.data(), end, seconds); read.ec != std::errc() || read.ptr != end) {
      place.fail(name + " is " + quote(value) + ", which is not a number of seconds");
    }
    // NaN fails both comparisons.
    const bool is_plausible = seconds >= built_in / largest_ratio && seconds <= built_in * largest_ratio;
    if (!is_plausible) {
      place.fail(name + " is " + quote(value) + ", which is not within a factor of " + std::to_string(largest_ratio) +
                 " of the built-in " + three_digits(built_in));
    }
  }
  if (!lines.empty()) lines.begin()->second.place.fail("unknown name " + quote(lines.begin()->first));
  return table;
}

}  // namespace mpeval
