#include "api/extend/call.hpp"

#include <algorithm>
#include <utility>

#include "core/phases.hpp"

namespace mpeval::extend {
namespace {

thread_local Call* current = nullptr;

}  // namespace

Call::Call(const Algorithm& algorithm, const Ring& ring, const SharedArithmetic& arithmetic)
    : algorithm_(algorithm),
      isa_(arithmetic->isa()),
      tools_{std::make_shared<Tools>(ring, arithmetic)},
      outer_(std::exchange(current, this)) {}

Call::~Call() { current = outer_; }

const Algorithm* Call::running() { return current != nullptr ? &current->algorithm_ : nullptr; }

std::shared_ptr<Tools> Call::tools(const Ring& ring) {
  // An algorithm may go through any number of rings, such as one per prime.
  constexpr size_t most_kept = 16;
  thread_local std::vector<std::shared_ptr<Tools>> outside;
  std::vector<std::shared_ptr<Tools>>& kept = current != nullptr ? current->tools_ : outside;
  const auto found = std::ranges::find(kept, ring, &Tools::ring);
  if (found != kept.end()) return *found;
  const Isa isa = current != nullptr ? current->isa_ : choose_isa();
  kept.insert(kept.begin(), std::make_shared<Tools>(ring, make_arithmetic(Internals::core(ring), isa)));
  if (kept.size() > most_kept) kept.pop_back();
  return kept.front();
}

void count_operations(std::uint64_t operations) {
  operation_count += operations;
  checkpoint(std::min<std::uint64_t>(operations, work_between_checks));
}

struct Phase::Data {
  explicit Data(std::string_view name) : scope(name) {}

  mpeval::Phase scope;
};

Phase::Phase(std::string_view name) {
  const Algorithm* algorithm = Call::running();
  if (algorithm == nullptr) return;
  // The scope refers to the algorithm's copy of the name, which never ends.
  const auto declared = std::ranges::find(algorithm->phases, name);
  if (declared == algorithm->phases.end()) {
    throw InputError("'" + std::string(name) + "' is not among the phases that " + algorithm->name + " lists");
  }
  data_ = std::make_unique<const Data>(*declared);
}

Phase::~Phase() = default;

}  // namespace mpeval::extend
