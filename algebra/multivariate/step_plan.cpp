#include "algebra/multivariate/step_plan.hpp"

#include <limits>
#include <utility>

#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

void cut(Monomial monomial, Split split, std::vector<Power>& giant, std::vector<Power>& baby) {
  giant.clear();
  baby.clear();
  for (const auto& [variable, exponent] : monomial) {
    const std::uint64_t rest = variable < split.variable   ? 0
                               : variable > split.variable ? exponent
                                                           : exponent % split.chunk;
    if (rest != exponent) giant.push_back({variable, exponent - rest});
    if (rest != 0) baby.push_back({variable, rest});
  }
}

}  // namespace

StepPlan::StepPlan(const Supports& supports, Split split, MonomialProgram known) : table(std::move(known)) {
  std::vector<size_t> row_starts;
  LargeVector<std::uint32_t> term_columns;
  size_t terms = 0;
  for (const auto& support : supports) terms += support->size();
  term_columns.reserve(terms);
  Supports giant_supports;
  std::vector<Power> giant;
  std::vector<Power> baby;
  for (const auto& support : supports) {
    MonomialList rows;
    // Terms with the same giant are neighbours, and mostly have their babies in the order of the slots.
    support->for_each([&](size_t position, Monomial monomial) {
      cut(monomial, split, giant, baby);
      if (position == 0 || !std::ranges::equal(giant, rows[rows.size() - 1])) {
        rows.push_back(giant);
        row_starts.push_back(term_columns.size());
      }
      const Slot guess = position == 0 ? 0 : term_columns.back() + 1;
      const bool guessed = guess < table.slots() && std::ranges::equal(baby, table.monomial(guess));
      term_columns.push_back(guessed ? guess : table.add(baby));
    });
    giant_supports.push_back(std::make_shared<Support>(Support::sparse(support->variables(), std::move(rows))));
  }
  if (row_starts.size() > std::numeric_limits<std::uint32_t>::max())
    throw LimitError("2^32 giant steps are past the limit");
  row_starts.push_back(term_columns.size());

  for (const auto& support : giant_supports) {
    giants.push_back({HornerProgram(*support, table, {split.variable, split.chunk}), {}});
    depth = std::max(depth, giants.back().program.depth());
  }
  Placement placement = place_entries(row_starts, term_columns, table.slots());
  pattern = std::move(placement.pattern);
  term_cells = std::move(placement.entry_cells);
  auto place = placement.row_places.begin();
  for (size_t i = 0; i < giants.size(); place += giant_supports[i++]->size()) {
    giants[i].rows.assign(place, place + giant_supports[i]->size());
  }
}

}  // namespace mpeval
