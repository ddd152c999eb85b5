// mpeval-sweep, with one more algorithm.
#include <mpeval/sweep.hpp>

#include "power_table.hpp"

int main(int argc, char** argv) {
  mpeval::extend::register_algorithm(power_table());
  return mpeval::run_sweeps(argc, argv);
}
