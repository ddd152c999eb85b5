#include "algebra/multivariate/step_plan.hpp"

#include <algorithm>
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

/// The matrix of coefficients, row after row.
struct Entries {
  std::vector<size_t> row_starts;
  LargeVector<std::uint32_t> columns;
};

/// Adds a row for each giant of the support, and returns the giants.
MonomialList add_rows(const Support& support, Split split, MonomialProgram& table, Entries& entries) {
  MonomialList giants;
  std::vector<Power> giant;
  std::vector<Power> baby;
  // Terms with the same giant are neighbours, and mostly have their babies in the order of the slots.
  support.for_each([&](size_t position, Monomial monomial) {
    cut(monomial, split, giant, baby);
    if (position == 0 || !std::ranges::equal(giant, giants[giants.size() - 1])) {
      giants.push_back(giant);
      entries.row_starts.push_back(entries.columns.size());
    }
    const Slot guess = position == 0 ? 0 : entries.columns.back() + 1;
    const bool guessed = guess < table.slots() && std::ranges::equal(baby, table.monomial(guess));
    entries.columns.push_back(guessed ? guess : table.add(baby));
  });
  return giants;
}

/// The same without a visit to each term: a box's rows have the babies of its first row, or the first of them.
MonomialList add_box_rows(const Support& box, Split split, MonomialProgram& table, Entries& entries) {
  const size_t v = split.variable;
  const std::uint64_t extent = box.degrees()[v] + 1;
  std::vector<std::uint64_t> baby_degrees = box.degrees();
  std::fill_n(baby_degrees.begin(), v, 0);
  baby_degrees[v] = std::min(split.chunk, extent) - 1;
  std::vector<std::uint32_t> slots;
  Support::box(baby_degrees).for_each([&](size_t /*position*/, Monomial baby) { slots.push_back(table.add(baby)); });
  const size_t stride = slots.size() / (baby_degrees[v] + 1);

  std::vector<std::uint64_t> giant_degrees = box.degrees();
  giant_degrees.resize(v + 1);
  giant_degrees[v] /= split.chunk;
  MonomialList giants;
  std::vector<Power> giant;
  Support::box(giant_degrees).for_each([&](size_t /*position*/, Monomial monomial) {
    giant.assign(monomial.begin(), monomial.end());
    const std::uint64_t low = !giant.empty() && giant.back().variable == v ? giant.back().exponent *= split.chunk : 0;
    giants.push_back(giant);
    entries.row_starts.push_back(entries.columns.size());
    entries.columns.insert(entries.columns.end(), slots.begin(),
                           slots.begin() + std::min(split.chunk, extent - low) * stride);
  });
  return giants;
}

}  // namespace

StepPlan::StepPlan(const Supports& supports, Split split, MonomialProgram known) : table(std::move(known)) {
  Entries entries;
  auto& [row_starts, term_columns] = entries;
  size_t terms = 0;
  for (const auto& support : supports) terms += support->size();
  term_columns.reserve(terms);
  Supports giant_supports;
  for (const auto& support : supports) {
    const bool is_box = support->kind() == Support::Kind::box && split.variable < support->variables();
    MonomialList rows = (is_box ? add_box_rows : add_rows)(*support, split, table, entries);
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
