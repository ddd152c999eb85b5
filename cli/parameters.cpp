#include "cli/parameters.hpp"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <limits>
#include <system_error>
#include <utility>

#include "cli/suggest.hpp"

namespace mpeval::cli {
namespace {

/// Returns the position of the value among the choices.
size_t choose(const std::string& value, const std::vector<std::string>& choices, const std::string& option) {
  const auto found = std::ranges::find(choices, value);
  if (found == choices.end()) throw InputError(option + " cannot be '" + value + "'" + suggest(value, choices));
  return found - choices.begin();
}

std::uint64_t parse_bytes(const std::string& text) {
  double amount = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), amount).ptr;
  std::string unit(end, text.data() + text.size());
  std::erase(unit, ' ');
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (const size_t power = unit.empty() ? std::string::npos : std::string("KMGT").find(unit[0]);
      power != std::string::npos) {
    amount = std::ldexp(amount, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.ends_with("IB") && unit.size() == 3 ? 2 : 1);
  }
  if ((!unit.empty() && unit != "B") || !(amount >= 1 && amount < 0x1p64)) {
    throw InputError("--memory cannot be '" + text + "'; write a size such as 500M or 4G");
  }
  return static_cast<std::uint64_t>(amount);
}

}  // namespace

std::uint64_t parse_count(const std::string& text, const std::string& option) {
  const auto wrong = [&] { return InputError(option + " cannot be '" + text + "'; write a whole number below 2^64"); };
  const char* end = text.data() + text.size();
  std::uint64_t number = 0;
  const auto [mark, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc()) throw wrong();
  if (mark == end) return number;
  unsigned exponent = 0;
  const auto [last, exponent_error] = std::from_chars(mark + 1, end, exponent);
  if ((*mark != '^' && *mark != 'e') || exponent_error != std::errc() || last != end || exponent > 64) throw wrong();
  std::uint64_t result = *mark == '^' ? 1 : number;
  for (; exponent > 0; --exponent) {
    if (__builtin_mul_overflow(result, *mark == '^' ? number : 10, &result)) throw wrong();
  }
  return result;
}

/// Commas and spaces divide, except within the brackets of a name such as x[1,2].
std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> items(1);
  int depth = 0;
  bool after_comma = true;
  for (const char c : text) {
    depth += c == '[' || c == '{' || c == '(' ? 1 : c == ']' || c == '}' || c == ')' ? -1 : 0;
    if (depth > 0 || (c != ',' && c != ' ')) {
      items.back() += c;
      after_comma = false;
    } else {
      if (!items.back().empty() || (c == ',' && after_comma)) items.emplace_back();
      after_comma = after_comma || c == ',';
    }
  }
  if (items.size() > 1 && items.back().empty() && !after_comma) items.pop_back();
  return items;
}

Parameter file_argument(std::string name, std::string help, std::string& file) {
  return {std::move(name), "FILE", std::move(help), [&file](const std::string& value) { file = value; }, true};
}

Parameter count_option(const std::string& name, std::string help, std::optional<std::uint64_t>& count) {
  return {name, "N", std::move(help), [name, &count](const std::string& value) { count = parse_count(value, name); }};
}

NoteHandler printer(const char* kind) {
  return [kind](const std::string& text) { std::cerr << "mpeval: " << kind << reword(text, Caller::command) << '\n'; };
}

void Notation::add_to(Command& command, bool ring_required) {
  reading.on_note = printer("note: ");
  reading.on_warning = printer("warning: ");
  // Parameters are set in this order, so --quiet covers the ring's note.
  command.parameters.insert(
      command.parameters.end(),
      {{"-q,--quiet", "", "Print no notes", [this](const std::string&) { reading.on_note = {}; }},
       {"-r,--ring", "RING", "65537, Z/2^64, GF(2^61-1), GF(2^8), Z/4[t]/(t^2+t+1), ...",
        [this](const std::string& value) { ring = Ring::parse(value, reading.on_note); }, ring_required},
       {"--vars", "x,y,z", "The variables, in order",
        [this](const std::string& value) { reading.variables = split_list(value); }},
       {"--elements", "FORM",
        "In an extension, an integer is a multiple of 1 (polynomial) or digits in base r (packed)",
        [this](const std::string& value) {
          const bool packed = choose(value, {"polynomial", "packed"}, "--elements") == 1;
          reading.elements = packed ? Elements::packed : Elements::polynomial;
        }},
       {"-o,--output", "FILE", "Write to this file, whole or not at all; as .npy if it ends so",
        [this](const std::string& value) {
          if (value.empty()) throw InputError("-o needs a file's name");
          output = value == "-" ? "" : value;
        }}});
}

Parameter Notation::first_row_option() {
  return {
      "--first-row", "KIND", "A table's first row of numbers is a point, or a header such as pandas' 0,1,2",
      [this](const std::string& value) {
        reading.first_row = choose(value, {"point", "header"}, "--first-row") == 0 ? FirstRow::point : FirstRow::header;
      }};
}

const Ring& Notation::required_ring() const {
  if (!ring) throw InputError("--ring is required");
  return *ring;
}

void check_one_standard_input(std::initializer_list<std::optional<std::string>> files) {
  if (std::count(files.begin(), files.end(), "-") > 1) throw InputError("only one file can be '-', standard input");
}

void flush_output() {
  if (!std::cout.flush()) throw SystemError("cannot write the output: " + std::generic_category().message(errno));
}

void Notation::check_output(const Ring& result_ring) const {
  if (!output.empty()) check_destination(result_ring, output);
}

void Computation::add_to(Command& command, ReadOptions* reading) {
  options.on_warning = printer("warning: ");
  if (reading != nullptr) {
    reading->threads = options.threads;
    // By the time of a note, --quiet may have emptied the readers' handler.
    options.on_note = [reading](const std::string& note) {
      if (reading->on_note) reading->on_note(note);
    };
  }
  command.parameters.insert(
      command.parameters.end(),
      {{"-a,--algorithm", "NAME", "One of `mpeval algorithms` (default: auto, the one predicted to be fastest)",
        [this](const std::string& value) {
          std::vector<std::string> names{"auto"};
          for (const AlgorithmInfo& entry : algorithms()) names.push_back(entry.name);
          options.algorithm = names[choose(value, names, "--algorithm")];
        }},
       {"-j,--threads", "N", "Threads (default: all)",
        [this, reading](const std::string& value) {
          options.threads =
              std::min<std::uint64_t>(parse_count(value, "--threads"), std::numeric_limits<unsigned>::max());
          if (reading != nullptr) reading->threads = options.threads;
        }},
       {"--memory", "SIZE", "Limit on working memory, such as 4G (default: 3/4 of what the process may use)",
        [this](const std::string& value) { options.memory = parse_bytes(value); }},
       {"--block-size", "N", "Points per block in both forms of nusken-ziegler, a power of two",
        [this](const std::string& value) { options.block_size = parse_count(value, "--block-size"); }},
       count_option("--depth", "The levels of a recursive algorithm (default: its own choice)", options.depth),
       {"--one-off", "FORM", "In amortized, a form for points that are used once: chunks or slices",
        [this](const std::string& value) {
          options.one_off = choose(value, {"chunks", "slices"}, "--one-off") == 0 ? OneOff::chunks : OneOff::slices;
        }},
       {"--product", "NAME", "What multiplies matrices: eigen, or integer for mpeval's own kernels (the default)",
        [this](const std::string& value) {
          options.product = choose(value, {"eigen", "integer"}, "--product") == 0 ? "eigen" : "integer";
        }},
       {"--verify", "", "Compare a sample with the reference evaluator; --verify=all compares every value",
        [this](const std::string& value) {
          const bool all = !value.empty() && choose(value, {"sample", "all"}, "--verify") == 1;
          options.verify = all ? Verify::all : Verify::sample;
        }},
       {"--stats", "", "End standard error with a line of JSON on times, memory and the algorithm's choices",
        [this](const std::string&) { stats = true; }}});
}

}  // namespace mpeval::cli
