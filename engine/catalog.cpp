#include "engine/catalog.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>
#include <string>

#include "algorithms/amortized/amortized.hpp"
#include "algorithms/bggku/bggku.hpp"
#include "algorithms/bgkm/bgkm.hpp"
#include "algorithms/direct/direct.hpp"
#include "algorithms/horner/horner.hpp"
#include "algorithms/kedlaya-umans/kedlaya_umans.hpp"
#include "algorithms/nusken-ziegler-paper/nusken_ziegler_paper.hpp"
#include "algorithms/nusken-ziegler/nusken_ziegler.hpp"
#include "algorithms/trimmed/trimmed.hpp"
#include "algorithms/yates/yates.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval {
namespace {

struct Registry {
  std::mutex mutex;
  std::deque<Algorithm> entries;
  /// What the entries' views refer to.
  std::deque<std::string> texts;
};

/// Never destroyed, since an Evaluator with static storage may refer to an entry.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

/// A name must do as an argument of a command, a cell of a CSV file and a part of a file's name.
void check_name(const std::string& name, const std::string& what) {
  constexpr size_t longest = 64;
  const bool has_other = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos;
  if (!name.empty() && name.size() <= longest && name[0] >= 'a' && !has_other) return;
  throw InputError("'" + name + "' cannot name " + what + ": use a lower-case letter, and then up to " +
                   std::to_string(longest - 1) + " such letters, digits, '-' and '_'");
}

}  // namespace

std::span<const Algorithm> catalog() {
  static const std::array entries{
      reference::algorithm(),
      horner::algorithm(),
      direct::algorithm(),
      yates::algorithm(),
      trimmed::algorithm(),
      nusken_ziegler::algorithm(),
      nusken_ziegler_paper::algorithm(),
      amortized::algorithm(),
      bgkm::curves(),
      bgkm::paper_curves(),
      bgkm::derivatives(),
      bgkm::descent(),
      kedlaya_umans::algorithm(),
      bggku::kakeya(),
      bggku::prime_powers(),
  };
  return entries;
}

const Algorithm& register_entry(const Algorithm& entry) {
  const std::string name(entry.name);
  check_name(name, "an algorithm");
  for (const std::string& phase : entry.phases) check_name(phase, "a phase");
  auto& [mutex, entries, texts] = registry();
  const std::scoped_lock lock(mutex);
  const auto has_it = [&](const auto& list) { return std::ranges::count(list, entry.name, &Algorithm::name) != 0; };
  if (name == "auto" || has_it(catalog()) || has_it(entries)) {
    throw InputError("there is already an algorithm named '" + name + "'");
  }
  Algorithm kept = entry;
  for (std::string_view* text : {&kept.name, &kept.rings, &kept.cost}) *text = texts.emplace_back(*text);
  return entries.emplace_back(std::move(kept));
}

std::vector<const Algorithm*> all_entries() {
  std::vector<const Algorithm*> all;
  for (const Algorithm& entry : catalog()) all.push_back(&entry);
  const std::scoped_lock lock(registry().mutex);
  for (const Algorithm& entry : registry().entries) all.push_back(&entry);
  return all;
}

const Algorithm& find_algorithm(std::string_view name) {
  // No lock is taken for mpeval's own, so that a child may call them whenever it was forked.
  const auto own = std::ranges::find(catalog(), name, &Algorithm::name);
  if (own != catalog().end()) return *own;
  std::string known = "auto";
  for (const Algorithm* entry : all_entries()) {
    if (entry->name == name) return *entry;
    known += ", " + std::string(entry->name);
  }
  throw InputError("unknown algorithm '" + std::string(name) + "'; choose one of " + known);
}

}  // namespace mpeval
