#include "bench/harness/file/job.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <sstream>
#include <utility>

#include "algebra/univariate/nodes.hpp"
#include "api/internals.hpp"
#include "bench/harness/file/formula.hpp"

namespace mpeval::bench {
namespace {

constexpr std::uint64_t most_variables = 1 << 16;
constexpr std::uint64_t most_polynomials = 1 << 20;
constexpr std::uint64_t most_threads = 4096;
constexpr std::uint64_t most_points = std::uint64_t{1} << 48;
/// A sparse support is drawn while the file is read.
constexpr std::uint64_t most_sparse_terms = 1 << 24;
/// The nodes of an interpolation are drawn to plan it, even if it is then skipped.
constexpr std::uint64_t most_separate_nodes = 1 << 24;

template <class Enum, size_t Count>
Enum named(const std::array<std::string_view, Count>& names, const std::string& name) {
  return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

/// The first is the default.
Names choices_of(const std::string& key) {
  if (key == "layout") return {layout_names.begin(), layout_names.end()};
  if (key == "task") return {task_names.begin(), task_names.end()};
  if (key == "reuse") return {reuse_names.begin(), reuse_names.end()};
  if (key == "one_off") return {one_off_names.begin(), one_off_names.end()};
  return key == "support" ? Names(support_names.begin(), support_names.end()) : Names();
}

/// Gives the library's refusals the entry's place.
template <class Work>
auto blaming(const Entry& entry, const std::string& subject, const Work& work) {
  try {
    return work();
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    entry.fail(subject + ": " + error.what());
  }
}

}  // namespace

const Names& WrittenJob::keys() {
  static const Names keys{"ring",    "variables",   "degree",     "degrees", "support", "total_degree",
                          "terms",   "polynomials", "layout",     "points",  "nodes",   "reuse",
                          "threads", "depth",       "block_size", "one_off", "task"};
  return keys;
}

std::string WrittenJob::default_of(const std::string& key, const Values& values) {
  if (key == "threads" || key == "polynomials") return "1";
  if (key == "points") return values.contains("layout") && values.at("layout")->value.ends_with("grid") ? "" : "terms";
  if (key == "support" && values.contains("terms")) return "sparse";
  if (key == "support" && values.contains("total_degree")) return "trimmed";
  return choices_of(key).empty() ? "" : choices_of(key).front();
}

WrittenJob::WrittenJob(const Entry& table, Values values, std::string swept)
    : table_(&table), values_(std::move(values)), swept_(std::move(swept)) {}

std::string WrittenJob::where() const { return swept_.empty() ? "" : " where " + swept_; }

const Entry* WrittenJob::find(const std::string& key) {
  used_.insert(key);
  const auto entry = values_.find(key);
  return entry != values_.end() ? entry->second : nullptr;
}

const Entry& WrittenJob::need(const std::string& key) {
  const Entry* entry = find(key);
  if (entry == nullptr) table_->fail(table_->key + " needs the key '" + key + "'");
  return *entry;
}

double WrittenJob::value(const Entry& entry) {
  if (entry.kind == Entry::Kind::integer || entry.kind == Entry::Kind::real) return entry.number();
  if (entry.kind != Entry::Kind::text) entry.fail(entry.key + " takes a number, or a formula in quotes");
  if (!open_.insert(&entry).second) entry.fail("the formula for " + entry.key + " depends on its own value");
  const double result = blaming(entry, "in the formula '" + entry.value + "'", [&] {
    return evaluate_formula(entry.value, [&](const std::string& name) { return size(name); });
  });
  open_.erase(&entry);
  return result;
}

std::uint64_t WrittenJob::whole(const Entry& entry, std::uint64_t least, std::uint64_t most) {
  const double exact = value(entry), rounded = std::round(exact);
  const bool is_formula = entry.kind == Entry::Kind::text;
  if (rounded < least || rounded > most || (!is_formula && rounded != exact)) {
    std::ostringstream text;
    text << entry.key << " is " << exact << (is_formula ? where() : "") << ", and must be a whole number ";
    text << (rounded > most ? "of at most " : "of at least ") << (rounded > most ? most : least);
    entry.fail(text.str());
  }
  // A double would lose the last digits of a long exponent.
  return entry.kind == Entry::Kind::integer ? std::stoull(entry.value) : static_cast<std::uint64_t>(rounded);
}

std::string WrittenJob::setting(const std::string& key) {
  const Entry* entry = find(key);
  return entry != nullptr ? entry->one_of(choices_of(key)) : default_of(key, values_);
}

const Ring& WrittenJob::ring() {
  const Entry& entry = need("ring");
  const std::string& text = entry.kind == Entry::Kind::integer ? entry.value : entry.text();
  if (!ring_) ring_ = blaming(entry, "ring", [&] { return Ring::parse(text); });
  return *ring_;
}

std::uint64_t WrittenJob::variables() {
  const Entry* each = find("degrees");
  if (each != nullptr && !values_.contains("variables")) return each->items().size();
  return whole(need("variables"), 1, most_variables);
}

std::vector<std::uint64_t> WrittenJob::degrees() {
  const Entry* each = find("degrees");
  if (each == nullptr) {
    const bool has_only_total = !values_.contains("degree") && values_.contains("total_degree");
    return std::vector(variables(), whole(need(has_only_total ? "total_degree" : "degree"), 0));
  }
  if (each->items().size() != variables()) {
    each->fail("degrees has one item for each of the " + std::to_string(variables()) +
               " variables; the key that sweeps a degree is 'degree'");
  }
  std::vector<std::uint64_t> result;
  for (const Entry& item : each->items()) result.push_back(whole(item, 0));
  return result;
}

const Support& WrittenJob::support() {
  if (support_) return *support_;
  const std::string kind = setting("support");
  RandomPolynomial shape{degrees()};
  if (kind == "trimmed" || (kind == "sparse" && values_.contains("total_degree"))) {
    shape.total_degree = whole(need("total_degree"), 0);
  }
  if (kind == "sparse") {
    shape.terms = whole(need("terms"), 1, most_sparse_terms);
    // The same monomials serve every seed, so that the sizes of a job do not change from round to round.
    return support_.emplace(blaming(need("terms"), "terms" + where(), [&] {
      return *Internals::core(Polynomial::random(ring(), shape, 0)).members[0].support;
    }));
  }
  Support dense =
      shape.total_degree ? Support::trimmed(shape.degrees, *shape.total_degree) : Support::box(shape.degrees);
  if (dense.size() == too_many) {
    const Entry* degree = find("degree");
    (degree != nullptr ? degree : table_)->fail("the polynomial has more terms than any memory holds" + where());
  }
  return support_.emplace(std::move(dense));
}

std::optional<Support> WrittenJob::grid() {
  const auto layout = named<Layout>(layout_names, setting("layout"));
  if (layout != Layout::grid && layout != Layout::trimmed_grid) return std::nullopt;
  const Entry* nodes = find("nodes");
  const auto last = nodes != nullptr ? std::vector(variables(), whole(*nodes, 1) - 1) : degrees();
  const Entry* total = layout == Layout::trimmed_grid ? find("total_degree") : nullptr;
  Support indices = layout == Layout::grid
                        ? Support::box(last)
                        : Support::trimmed(last, total != nullptr ? whole(*total, 0) : support().total_degree());
  if (indices.size() > most_points) need("layout").fail("the grid has more than 2^48 points" + where());
  return indices;
}

std::uint64_t WrittenJob::points() {
  if (const std::optional<Support> indices = grid()) return indices->size();
  const Entry* entry = find("points");
  return entry != nullptr ? whole(*entry, 1, most_points) : support().size();
}

double WrittenJob::size(const std::string& name) {
  if (made_) return made_->size(name);
  if (const auto derived = derived_size(name, [&](const std::string& other) { return size(other); })) return *derived;
  if (name == "variables") return variables();
  if (name == "points") return points();
  if (name == "degree") return values_.contains(name) ? whole(need(name), 0) : std::ranges::max(degrees());
  if (name == "terms") return support().size();
  if (name == "total_degree") return values_.contains(name) ? whole(need(name), 0) : support().total_degree();
  if (name == "ring_bits") return ring_bits(Internals::core(ring()));
  if (name == "ring_degree") return ring().degree();
  if (name == "nodes") {
    if (const std::optional<Support> indices = grid()) return std::ranges::max(indices->degrees()) + 1;
    throw InputError("only a grid has nodes");
  }
  if (const Entry* entry = find(name)) return whole(*entry, 0);
  if (name == "polynomials" || name == "threads") return 1;
  throw InputError("the sweep does not set " + name);
}

Settings WrittenJob::settings() {
  Settings settings;
  settings.reuse = named<Reuse>(reuse_names, setting("reuse"));
  settings.one_off = named<OneOff>(one_off_names, setting("one_off"));
  if (const Entry* threads = find("threads")) settings.threads = whole(*threads, 1, most_threads);
  if (const Entry* depth = find("depth")) settings.depth = whole(*depth, 0);
  if (const Entry* block_size = find("block_size")) {
    settings.block_size = whole(*block_size, 1);
    if (!std::has_single_bit(settings.block_size)) block_size->fail("block_size must be a power of two");
  }
  return settings;
}

Task WrittenJob::task() {
  const auto task = named<Task>(task_names, setting("task"));
  const std::string layout = setting("layout");
  if (task == Task::interpolation) check_interpolation();
  if (task == Task::composition && layout != "random") need("task").fail("a composition takes no layout" + where());
  if (task == Task::factorisation && layout != "powers")
    need("task").fail("a factorisation needs the layout 'powers'" + where());
  if (layout == "powers") {
    const std::uint64_t degree = support().degrees()[0];
    if (degree == 0 || support() != Support::box(std::vector(variables(), degree)))
      need("layout").fail("the layout 'powers' needs a box with one degree, above 0, in every variable" + where());
  }
  return task;
}

void WrittenJob::check_interpolation() {
  const Entry& entry = need("task");
  const std::optional<Support> indices = grid();
  if (!indices) entry.fail("interpolation needs the layout 'grid' or 'trimmed-grid'" + where());
  if (*indices != support()) {
    entry.fail(
        "interpolation needs a point for each term: a node for each power, and a grid that is trimmed as the support "
        "is" +
        where());
  }
  const std::uint64_t nodes = std::ranges::max(indices->degrees()) + 1;
  if (nodes > most_separate_nodes) entry.fail("interpolation takes at most 2^24 nodes of a variable" + where());
  const SharedArithmetic elements = make_arithmetic(Internals::core(ring()), supported_isa());
  if (nodes > elements->size() || (!elements->is_field() && find_clash(elements, first_elements(*elements, nodes)))) {
    entry.fail("interpolation needs the ring's first " + std::to_string(nodes) +
               " elements to exist and differ by units" + where());
  }
}

const Workload& WrittenJob::workload() {
  if (made_) return *made_;
  const Entry* polynomials = find("polynomials");
  const bool is_sparse = setting("support") == "sparse";
  return made_.emplace(Workload{.ring_text = need("ring").value,
                                .ring = ring(),
                                .support = support(),
                                .points = points(),
                                .polynomials = polynomials != nullptr ? whole(*polynomials, 1, most_polynomials) : 1,
                                .layout = named<Layout>(layout_names, setting("layout")),
                                .grid = grid(),
                                .task = task(),
                                .settings = settings(),
                                .support_kind = named<Support::Kind>(support_names, setting("support")),
                                .degree = std::ranges::max(is_sparse ? degrees() : support().degrees()),
                                .swept = swept_});
}

bool WrittenJob::has(const Entry& condition) {
  if (condition.key == "ring") {
    return need("ring").value == (condition.kind == Entry::Kind::integer ? condition.value : condition.text());
  }
  if (const Names choices = choices_of(condition.key); !choices.empty()) {
    return setting(condition.key) == condition.one_of(choices);
  }
  if (condition.kind == Entry::Kind::text) {
    // The rows record a formula only where its key is swept.
    return ("; " + swept_ + "; ").find("; " + condition.key + '=' + condition.value + "; ") != std::string::npos;
  }
  const double wanted = condition.number();
  const bool may_be_unset = condition.key == "depth" || condition.key == "block_size";
  if ((may_be_unset && !values_.contains(condition.key)) || (condition.key == "nodes" && !grid())) return false;
  return std::abs(size(condition.key) - wanted) <= 1e-9 * std::abs(wanted);
}

}  // namespace mpeval::bench
