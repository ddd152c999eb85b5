#include "bench/harness/file/formula.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "cli/suggest.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

using Sizes = std::function<double(const std::string&)>;

double binomial(double n, double k) {
  if (k < 0 || k > n) return 0;
  double result = 1;
  for (double i = 1; i <= std::min(k, n - k) && std::isfinite(result); ++i) result = result * (n - i + 1) / i;
  return result;
}

double call(const std::string& name, const std::vector<double>& arguments) {
  const std::vector<std::string> names{"log", "sqrt", "floor", "ceil", "min", "max", "binomial"};
  if (std::ranges::count(names, name) == 0) {
    throw InputError("there is no function '" + name + "'" + cli::suggest(name, names));
  }
  if (name == "min" || name == "max") {
    if (arguments.size() < 2) throw InputError(name + " takes two arguments or more");
    return name == "min" ? std::ranges::min(arguments) : std::ranges::max(arguments);
  }
  if (name == "binomial") {
    if (arguments.size() != 2) throw InputError("binomial takes two arguments");
    return binomial(std::nearbyint(arguments[0]), std::nearbyint(arguments[1]));
  }
  if (arguments.size() != 1) throw InputError(name + " takes one argument");
  const double x = arguments[0];
  if (name == "log") return std::log2(std::max(x, 2.0));
  if (name == "sqrt") return std::sqrt(x);
  return name == "floor" ? std::floor(x) : std::ceil(x);
}

/// Evaluates while it reads, by recursive descent.
class Reader {
 public:
  Reader(std::string_view text, const Sizes& size) : rest_(text), size_(size) {}

  double whole() {
    const double value = sum();
    if (next() != '\0') fail("an operator");
    return value;
  }

 private:
  static double finite(double value) {
    if (std::isfinite(value)) return value;
    throw InputError("it divides by zero, leaves a function's domain or passes 10^308");
  }

  [[noreturn]] void fail(const std::string& expected) const {
    if (rest_.starts_with('*')) throw InputError("a power is written with ^");
    throw InputError(expected + " should come " + (rest_.empty() ? "at its end" : "at '" + std::string(rest_) + "'"));
  }

  unsigned char next() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
    return rest_.empty() ? '\0' : rest_.front();
  }

  bool take(unsigned char symbol) {
    if (next() != symbol) return false;
    rest_.remove_prefix(1);
    return true;
  }

  double sum() {
    double value = product();
    while (next() == '+' || next() == '-') value = finite(value + product());
    return value;
  }

  double product() {
    double value = signed_power();
    while (next() == '*' || next() == '/') {
      const bool divides = !take('*') && take('/');
      const double factor = signed_power();
      value = finite(divides ? value / factor : value * factor);
    }
    return value;
  }

  double signed_power() {
    if (take('-')) return -signed_power();
    if (take('+')) return signed_power();
    const double base = atom();
    return take('^') ? finite(std::pow(base, signed_power())) : base;
  }

  double atom() {
    if (take('(')) return closed(sum());
    if (std::isalpha(next()) != 0) return named();
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail("a number, a size or a bracket");
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  double named() {
    const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, in_name));
    rest_.remove_prefix(name.size());
    if (take('(')) {
      std::vector<double> arguments{sum()};
      while (take(',')) arguments.push_back(sum());
      return closed(finite(call(name, arguments)));
    }
    if (std::ranges::count(size_names(), name) == 0) {
      throw InputError("'" + name + "' is no size of the input" + cli::suggest(name, size_names()));
    }
    return finite(size_(name));
  }

  double closed(double value) {
    if (!take(')')) fail("a closing bracket");
    return value;
  }

  std::string_view rest_;
  const Sizes& size_;
};

}  // namespace

const std::vector<std::string>& size_names() {
  static const std::vector<std::string> names{
      "variables", "n",           "points",        "N", "polynomials", "terms", "total_degree", "threads",
      "depth",     "block_size",  "degree",        "d", "nodes",       "input", "whole_grid",   "nu",
      "ring_bits", "ring_degree", "characteristic"};
  return names;
}

double evaluate_formula(std::string_view text, const Sizes& size) {
  // It bounds the recursion.
  constexpr size_t longest = 400;
  if (text.size() > longest) throw InputError("a formula has at most " + std::to_string(longest) + " characters");
  return Reader(text, size).whole();
}

}  // namespace mpeval::bench
