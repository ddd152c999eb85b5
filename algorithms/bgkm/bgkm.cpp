#include "algorithms/bgkm/bgkm.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "algorithms/bgkm/cost.hpp"

namespace mpeval::bgkm {
namespace {

/// The forms of the algorithm, in the catalog's order.
struct Form {
  std::string_view name;
  std::string_view cost;
  Version version;
};

constexpr std::array<Form, 4> forms{{
    {"bgkm-curves",
     "a table on a small field's grid, then reads per point linear in the total degree",
     {.allows_subfield = true}},
    {"bgkm-paper-curves", "as bgkm-curves, but always with curves over the prime field", {}},
    {"bgkm-derivatives", "as bgkm-paper-curves, with derivatives on a smaller grid", {.uses_derivatives = true}},
    {"bgkm-descent",
     "as bgkm-derivatives, through a chain of fields to a still smaller grid",
     {.uses_derivatives = true, .depth = 1}},
}};

/// The form that descends takes its depth from the settings.
Version version_of(const Form& form, const Settings& settings) {
  Version version = form.version;
  if (version.depth != 0) version.depth = settings.depth.value_or(version.depth);
  return version;
}

/// The descent merges what it is given at once, so it asks for more points than a job has.
size_t merged_batch(const Shape& /*shape*/, const Settings& settings) {
  return settings.depth == 0 ? 1 : size_t{1} << 48;
}

template <size_t Number>
Algorithm entry() {
  const auto plan = [](const Shape& shape, const Settings& settings) {
    const Choice choice = choose_tower(version_of(forms[Number], settings), shape, settings);
    return Plan{choice.estimate, [=](const Polynomials& f) { return prepare(choice.tower, f, settings); }};
  };
  std::vector<std::string> phases{"fields", "components", "tables", "weights", "curves", "interpolation"};
  if (forms[Number].version.uses_derivatives) phases.insert(phases.end() - 1, "chain_rule");
  return {.name = forms[Number].name,
          .rings = "fields of small characteristic",
          .cost = forms[Number].cost,
          .plan = plan,
          .batches = {.least_size = forms[Number].version.depth != 0 ? merged_batch : nullptr},
          .options = {.depth = forms[Number].version.depth != 0},
          .phases = std::move(phases)};
}

}  // namespace

std::optional<Version> find_version(std::string_view name, const Settings& settings) {
  const auto* form = std::ranges::find(forms, name, &Form::name);
  return form == forms.end() ? std::nullopt : std::optional(version_of(*form, settings));
}

Algorithm curves() { return entry<0>(); }
Algorithm paper_curves() { return entry<1>(); }
Algorithm derivatives() { return entry<2>(); }
Algorithm descent() { return entry<3>(); }

}  // namespace mpeval::bgkm
