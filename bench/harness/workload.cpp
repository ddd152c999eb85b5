#include "bench/harness/workload.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <tuple>

#include "algebra/rings/integers.hpp"
#include "api/internals.hpp"

namespace mpeval::bench {
namespace {

auto all_but_points(const Workload& job) {
  const Settings& set = job.settings;
  return std::tie(job.polynomials, job.layout, job.task, job.support_kind, set.threads, set.depth, set.block_size,
                  set.reuse, set.one_off, job.ring, job.support);
}

}  // namespace

const RingSpec& Workload::spec() const { return Internals::core(ring); }

bool Workload::is_same_job(const Workload& other) const {
  return points == other.points && all_but_points(*this) == all_but_points(other) && grid == other.grid;
}

bool Workload::differs_only_in_points(const Workload& other) const {
  return points != other.points && all_but_points(*this) == all_but_points(other);
}

double Workload::size(const std::string& name) const {
  if (const auto derived = derived_size(name, [&](const std::string& other) { return size(other); })) return *derived;
  if (name == "variables") return support.variables();
  if (name == "points") return points;
  if (name == "polynomials") return polynomials;
  if (name == "terms") return support.size();
  if (name == "degree") return degree;
  if (name == "total_degree") return support.total_degree();
  if (name == "threads") return settings.threads;
  if (name == "ring_bits") return ring_bits(spec());
  if (name == "ring_degree") return ring.degree();
  if (name == "nodes" && grid) return std::ranges::max(grid->degrees()) + 1;
  if (name == "depth" && settings.depth) return *settings.depth;
  if (name == "block_size" && settings.block_size != 0) return settings.block_size;
  throw InputError(name == "nodes" ? "only a grid has nodes" : "the sweep does not set " + name);
}

std::optional<double> derived_size(const std::string& name, const std::function<double(const std::string&)>& size) {
  if (name == "n") return size("variables");
  if (name == "N") return size("points");
  if (name == "d") return size("degree") + 1;
  if (name == "input") return std::max(size("points"), size("terms"));
  if (name == "whole_grid") return std::pow(size("d"), size("n"));
  if (name == "nu") return std::round(20 * std::log(size("points")) / std::log(std::max(size("terms"), 2.0))) / 20;
  if (name == "characteristic") return std::round(std::exp2(size("ring_bits") / size("ring_degree")));
  return std::nullopt;
}

double ring_bits(const RingSpec& ring) {
  const std::vector<Word>& words = ring.characteristic;
  const double leading = words.back() + (words.size() > 1 ? std::ldexp(words[words.size() - 2], -64) : 0);
  return ring.degree() * (std::log2(leading) + 64.0 * (words.size() - 1));
}

std::string characteristic_text(const RingSpec& ring) {
  const NtlLock lock;
  std::ostringstream text;
  text << to_integer(ring.characteristic);
  return text.str();
}

}  // namespace mpeval::bench
