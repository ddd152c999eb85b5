#include "algebra/multivariate/composition.hpp"

#include <algorithm>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

using Action = HornerProgram::Action;

constexpr std::uint32_t no_place = ~std::uint32_t{0};

/// Numbers the distinct slots among those that `list` passes to its argument.
template <class List>
std::vector<std::uint32_t> place_slots(const StepPlan& plan, List list) {
  std::vector<std::uint32_t> places(plan.table.slots(), no_place);
  std::uint32_t count = 0;
  list([&](Slot slot) {
    if (places[slot] == no_place) places[slot] = count++;
  });
  return places;
}

std::vector<std::uint32_t> place_baby_multipliers(const StepPlan& plan) {
  return place_slots(plan, [&](auto place) {
    for (const MonomialProgram::Step& step : plan.table.steps()) place(step.right);
  });
}

std::vector<std::uint32_t> place_giant_multipliers(const StepPlan& plan) {
  return place_slots(plan, [&](auto place) {
    for (const StepPlan::Giants& giants : plan.giants) {
      for (const auto [action, slot] : giants.program.instructions()) {
        if (action != Action::load) place(slot);
      }
    }
  });
}

size_t count_places(const std::vector<std::uint32_t>& places) {
  return places.size() - std::ranges::count(places, no_place);
}

Spectrum at_place(const Spectra& spectra, std::uint32_t place) {
  return place == no_place ? Spectrum() : spectra[place];
}

/// Puts each of the fibres, which lie `spacing` words apart, in a lane of `degree` rows.
void interleave(Word* rows, const Word* fibres, size_t spacing, size_t degree, size_t width) {
  // A strip of the rows at a time stays in the first-level cache.
  const size_t strip = std::min<size_t>(degree, 64);
  for (size_t start = 0; start < degree; start += strip) {
    for (size_t lane = 0; lane < wide_lanes; ++lane) {
      const Word* fibre = fibres + lane * spacing;
      for (size_t word = 0; word < width; ++word) {
        for (size_t i = start; i < start + strip; ++i) {
          rows[(i * wide_lanes + lane) * width + word] = fibre[i * width + word];
        }
      }
    }
  }
}

/// An element for each cell of the plan, from fibres of length 1.
Buffer<Word> constant_cells(const Fibres& fibres, const StepPlan& plan, size_t width) {
  Buffer<Word> terms(plan.term_cells.size() * width);
  fibres.load_constants(terms.data());
  Buffer<Word> cells(plan.pattern.cells * width);
  std::fill_n(cells.data(), cells.size(), 0);
  for (size_t i = 0; i < plan.term_cells.size(); ++i) {
    checkpoint_at_step(i);
    for (size_t word = 0; word < width; ++word) cells[plan.term_cells[i] * width + word] = terms[i * width + word];
  }
  return cells;
}

/// Whether an instruction takes nothing but the accumulator that the one before it left.
bool continues(Action action) { return action == Action::step || action == Action::multiply; }

}  // namespace

Composition::Composition(const TransformBackend& backend, size_t degree, const Fibres& fibres, StepPlan plan,
                         unsigned threads)
    : plan_(std::move(plan)) {
  MPEVAL_ASSERT(fibres.length() == 1 || fibres.length() == degree);
  const Phase phase("transforms");
  if (fibres.length() == 1) {
    coefficients_ =
        backend.matrix(plan_.pattern, 2 * degree, constant_cells(fibres, plan_, backend.ring().width()).data());
  } else {
    coefficients_ = backend.matrix(plan_.pattern, 2 * degree, nullptr);
    transform_fibres(backend, degree, fibres, threads);
  }
}

void Composition::transform_fibres(const TransformBackend& backend, size_t degree, const Fibres& fibres,
                                   unsigned threads) {
  const size_t cells = plan_.pattern.cells;
  const size_t width = backend.ring().width();
  std::vector<size_t> cell_fibres(round_up(cells, wide_lanes), too_many);
  for (size_t i = 0; i < plan_.term_cells.size(); ++i) cell_fibres[plan_.term_cells[i]] = i;
  // A cache line between the fibres keeps them from competing for the same sets.
  const size_t spacing = degree * width + 8;

  // Each thread takes one run of cells, since neighbours share cache lines.
  constexpr size_t least_elements = 1 << 16;
  const size_t run = round_up(std::max(ceil_divide(cells, threads), ceil_divide(least_elements, degree)), wide_lanes);
  run_parallel(threads, ceil_divide(cells, run), [&](Tasks& tasks) {
    Transform transform(backend, wide_lanes);
    Buffer<Word> loaded(wide_lanes * spacing);
    Buffer<Word> rows(transform.words(degree));
    const Spectra spectra(transform, 2 * degree);
    const Spectrum spectrum = spectra[0];
    while (const auto task = tasks.next()) {
      for (size_t first = *task * run; first < std::min(cells, (*task + 1) * run); first += wide_lanes) {
        for (size_t lane = 0; lane < wide_lanes; ++lane) {
          if (cell_fibres[first + lane] == too_many) {
            std::fill_n(&loaded[lane * spacing], spacing, 0);
          } else {
            fibres.load(&loaded[lane * spacing], cell_fibres[first + lane]);
          }
        }
        interleave(rows.data(), loaded.data(), spacing, degree, width);
        transform.forward(spectrum, rows.data(), 2 * degree, Transform::Input::half);
        coefficients_->set(first, std::min(wide_lanes, cells - first), spectrum);
      }
    }
  });
}

Composer::Composer(const Composition& composition, Quotient& quotient)
    : composition_(composition),
      plan_(composition.plan()),
      quotient_(quotient),
      fractions_(quotient),
      baby_places_(place_baby_multipliers(plan_)),
      giant_places_(place_giant_multipliers(plan_)),
      table_(quotient.transform(), 2 * quotient.degree(), plan_.table.slots()),
      baby_multipliers_(quotient.transform(), fractions_.long_multiplier_rows(), count_places(baby_places_) + 1),
      giant_multipliers_(quotient.transform(), fractions_.short_multiplier_rows(), count_places(giant_places_)),
      rows_(quotient.transform(), 2 * quotient.degree(), plan_.pattern.rows),
      fraction_(2 * quotient.words()),
      passing_(quotient.transform(), 2 * quotient.degree()),
      stack_(plan_.depth * quotient.words()) {}

void Composer::set(Slot slot, Spectrum long_multiplier) {
  quotient_.transform().forward(table_[slot], fraction_.data(), 2 * quotient_.degree(), Transform::Input::full);
  fractions_.make_multipliers(long_multiplier, at_place(giant_multipliers_, giant_places_[slot]),
                              fraction_.data() + quotient_.words());
}

void Composer::baby_steps(const std::function<void(Word*, size_t)>& inner) {
  const Phase phase("baby_steps");
  fractions_.start();
  fractions_.expand_one(fraction_.data());
  set(0, at_place(baby_multipliers_, baby_places_[0]));

  const auto spare = static_cast<std::uint32_t>(count_places(baby_places_));
  for (const auto [variable, slot] : plan_.table.inputs()) {
    inner(stack_.data(), variable);
    fractions_.expand(fraction_.data(), baby_multipliers_[std::min(baby_places_[slot], spare)], stack_.data());
    set(slot, {});
  }
  for (const auto [target, left, right] : plan_.table.steps()) {
    const Spectrum multiplier = baby_multipliers_[baby_places_[right]];
    if (baby_places_[target] == no_place && giant_places_[target] == no_place) {
      const InternalRows fraction{passing_[0]};
      fractions_.multiply(fraction, table_[left], multiplier);
      quotient_.transform().forward(table_[target], fraction, 2 * quotient_.degree(), Transform::Input::full);
    } else {
      fractions_.multiply(fraction_.data(), table_[left], multiplier);
      set(target, at_place(baby_multipliers_, baby_places_[target]));
    }
  }
}

bool Composer::Kept::serves(const StepPlan& plan) const {
  return std::ranges::equal(place_giant_multipliers(plan), giant_places, [](std::uint32_t needed, std::uint32_t had) {
    return needed == no_place || had != no_place;
  });
}

void Composer::adopt(const Kept& kept) {
  giant_places_ = kept.giant_places;
  table_ = kept.table;
  giant_multipliers_ = kept.multipliers;
}

void Composer::multiply_by_coefficients() {
  const Phase phase("products");
  composition_.coefficients_->multiply(rows_, table_, table_.lanes());
}

Word* Composer::giant_steps(size_t polynomial) {
  const Phase phase("giant_steps");
  const auto& [program, rows] = plan_.giants[polynomial];
  const Transform& transform = quotient_.transform();
  const size_t words = quotient_.words();
  if (rows.empty()) std::fill_n(stack_.data(), words, 0);
  auto row = rows.rbegin();
  size_t height = 0;
  const auto& instructions = program.instructions();
  Source last;
  for (size_t i = 0; i < instructions.size(); ++i) {
    const auto [action, slot] = instructions[i];
    if (action == Action::load) ++height;
    if (action == Action::fold) --height;
    Word* top = &stack_[(height - 1) * words];
    const bool passes = action != Action::fold && i + 1 < instructions.size() && continues(instructions[i + 1].action);
    const Target out = passes ? Target(InternalRows{passing_[0]}) : top;
    if (action == Action::load) {
      fractions_.take(out, rows_[*row++]);
    } else {
      fractions_.multiply_add(out, continues(action) ? last : top, giant_multipliers_[giant_places_[slot]],
                              action == Action::step ? rows_[*row++] : Spectrum());
    }
    if (action == Action::fold) transform.ring().add(top, top, top + words, quotient_.degree() * transform.lanes());
    last = source(out);
  }
  return stack_.data();
}

CompositionCost composition_cost(const Arithmetic& ring, const TransformCost& transform, size_t degree,
                                 const Outline& fibres, bool constants, double baby_share) {
  // A spectrum has two positions per coefficient of the modulus.
  constexpr double positions = 2;
  // A step takes six transforms, with two conversions each way. A giant step's longer sum adds half a transform, and
  // the multipliers of a tabulated power take two steps.
  const double step = transform.seconds(degree, 6, 2, 2);
  const double giant_step = transform.seconds(degree, 6.5, 2, 2);
  const double row = positions * transform.row_seconds;
  const double cell = positions * (constants ? transform.constant_cell_seconds : transform.cell_seconds);
  StepEstimate steps = cheapest_split(fibres, {baby_share * step, giant_step, row, row, cell});
  // Fitted: a matrix product's start, in calls of a kernel. There is one per frequency.
  constexpr double product_calls = 30;
  if (!constants) steps.seconds += positions * product_calls * transform.pass_seconds / wide_lanes;
  steps.seconds += fibres.tabulated_powers() * 2 * step;
  // A tabulated power has a long and a short multiplier. The rest is the work space of a Composer and its Quotient.
  constexpr double multiplier_spectra = 3;
  constexpr double work_spectra = 8;
  constexpr double work_elements = 8;
  const double spectra = steps.columns + steps.rows + multiplier_spectra * fibres.tabulated_powers() + work_spectra;
  return {steps, positions * transform.position_bytes * spectra +
                     sizeof(Word) * ring.width() * (fibres.degrees.size() + work_elements)};
}

}  // namespace mpeval
