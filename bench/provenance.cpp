#include "bench/provenance.hpp"

#include <NTL/version.h>
#include <gmp.h>
#include <sys/utsname.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "bench/peers/recipes.hpp"

namespace mpeval::bench {
namespace {

std::string processor() {
  std::ifstream description("/proc/cpuinfo");
  std::string model;
  std::string family;
  for (std::string line; std::getline(description, line) && !line.empty();) {
    const std::string value = line.substr(std::min(line.size(), line.find(':') + 2));
    if (line.starts_with("cpu family")) family = " (family " + value + ")";
    if (line.starts_with("model name")) model = value;
  }
  // A virtual machine often gives only a brand, and the family then tells the generation.
  return model.empty() ? "unknown" : model + family;
}

std::string operating_system() {
  utsname system{};
  return uname(&system) == 0 ? std::string(system.sysname) + " " + system.machine : "unknown";
}

}  // namespace

std::string provenance(const Conditions& conditions, const std::string& commit) {
  nlohmann::ordered_json record{{"format", 1},
                                {"mpeval", MPEVAL_VERSION},
                                {"commit", commit},
                                {"seed", conditions.seed},
                                {"budget", conditions.budget.name},
                                {"processor", processor()},
                                {"isa", isa_name(conditions.settings.isa)},
                                {"system", operating_system()},
                                {"compiler", MPEVAL_COMPILER},
                                {"build_type", MPEVAL_BUILD_TYPE}};
  record["libraries"] = {{"benchmark", MPEVAL_BENCHMARK_VERSION},
                         {"eigen", MPEVAL_EIGEN_VERSION},
                         {"gmp", gmp_version},
                         {"ntl", NTL_VERSION}};
#ifdef MPEVAL_HAVE_FLINT
  record["libraries"]["flint"] = flint_release();
#endif
  return record.dump(2) + '\n';
}

}  // namespace mpeval::bench
