#include "algebra/multivariate/horner_program.hpp"

namespace mpeval {

HornerProgram::HornerProgram(const Support& support, MonomialProgram& table, Power stride) : terms_(support.size()) {
  // An accumulator below the top waits for the terms that differ from its own only after `variable`.
  struct Waiting {
    size_t variable;
    /// The last factor of its drop in that variable, which the fold applies.
    Slot factor;
  };
  std::vector<Waiting> waiting;
  const auto fold_from = [&](size_t variable) {
    for (; !waiting.empty() && waiting.back().variable >= variable; waiting.pop_back()) {
      const bool just_loaded = instructions_.back().action == Action::load;
      if (just_loaded) instructions_.pop_back();
      instructions_.push_back({just_loaded ? Action::step : Action::fold, waiting.back().factor});
    }
  };
  const auto lower = [&](size_t variable, std::uint64_t drop) {
    fold_from(variable);
    const std::uint64_t unit = variable == stride.variable ? stride.exponent : 1;
    for_each_digit(drop / unit, [&](std::uint64_t part) {
      instructions_.push_back({Action::multiply, table.add_power(variable, part * unit)});
    });
  };
  std::vector<Power> current;
  const auto clear_from = [&](size_t kept) {
    for (; current.size() > kept; current.pop_back()) lower(current.back().variable, current.back().exponent);
  };

  instructions_.reserve(terms_);
  support.for_each_descending([&](size_t position, Monomial next) {
    if (position + 1 != terms_) {
      const size_t common = std::ranges::mismatch(current, next).in1 - current.begin();
      clear_from(common + 1);
      const auto [variable, exponent] = current.back();
      lower(variable,
            exponent - (common < next.size() && next[common].variable == variable ? next[common].exponent : 0));
      waiting.push_back({variable, instructions_.back().slot});
      instructions_.pop_back();
      depth_ = std::max(depth_, waiting.size() + 1);
    }
    instructions_.push_back({Action::load, 0});
    current.assign(next.begin(), next.end());
  });
  clear_from(0);
  fold_from(0);
}

}  // namespace mpeval
