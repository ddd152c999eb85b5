// Times the library's calls on grids, on one thread, and checks each result. Prints CSV.
#include <iostream>

#include "api/internals.hpp"
#include "bench/harness/memory.hpp"
#include "bench/harness/program.hpp"
#include "bench/harness/timing.hpp"

namespace mpeval::bench {
namespace {

using Words = std::vector<std::uint64_t>;

const Options one_thread{.threads = 1};

void report(const std::string& name, std::uint64_t points, const std::function<void()>& call) {
  const MemoryWatch watch;
  const double seconds = time_calls(call, 1).median;
  std::cout << name << ',' << points << ',' << seconds << ',' << 1e6 * seconds / points << ','
            << watch.peak_growth().value_or(0) << '\n';
}

void round_trip(const std::string& name, const Grid& grid) {
  const Support& indices = *Internals::data(grid).indices;
  const Polynomial f = Polynomial::random(grid.ring(), {indices.degrees(), indices.total_degree()}, 1);
  const Values values = evaluate(f, grid, {.verify = Verify::sample});
  if (*Internals::core(interpolate(values, grid)).members[0].coefficients !=
      *Internals::core(f).members[0].coefficients) {
    throw VerificationError(name + ": interpolation does not give the polynomial back");
  }
  report(name + " evaluate", grid.size(), [&] { evaluate(f, grid, one_thread); });
  report(name + " interpolate", grid.size(), [&] { interpolate(values, grid, one_thread); });
}

/// The table is made within the call, so that the peak includes it. A transform is its own inverse.
void boolean_cube(size_t variables) {
  const auto make_table = [&] {
    Words bits(size_t{1} << (variables - 6));
    for (size_t i = 0; i < bits.size(); ++i) bits[i] = i * 0x9e3779b97f4a7c15;
    return bits;
  };
  report("Boolean transform in " + std::to_string(variables) + " variables", size_t{1} << variables, [&] {
    Words bits = make_table();
    boolean_transform(bits, variables, one_thread);
  });
  Words bits = make_table();
  boolean_transform(bits, variables);
  const bool changed = bits != make_table();
  boolean_transform(bits, variables);
  if (!changed || bits != make_table()) throw VerificationError("the Boolean transform is not its own inverse");
}

Grid random_grid(const Ring& ring, size_t variables, size_t nodes) {
  std::vector<Words> lists;
  while (lists.size() < variables) lists.push_back(Points::random(ring, 1, nodes, lists.size()).to_array());
  return Grid::from_arrays(ring, lists);
}

void run() {
  const Ring prime = Ring::parse("998244353");
  std::cout << "workload,points,seconds,microseconds_per_point,peak_bytes\n";
  boolean_cube(30);
  round_trip("GF(2) 120 variables total degree 3", Grid::all(Ring::parse("2"), 120).trimmed(3));
  round_trip("GF(998244353) 20 variables degree 3 total degree 8", random_grid(prime, 20, 4).trimmed(8));
  round_trip("GF(998244353) 3 variables degree 255", random_grid(prime, 3, 256));
}

}  // namespace
}  // namespace mpeval::bench

int main() { return mpeval::bench::exit_code("mpeval-grids", mpeval::bench::run); }
