#include "bench/harness/provenance.hpp"

#include <NTL/version.h>
#include <gmp.h>
#include <sys/utsname.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "bench/peers/recipes.hpp"
#include "mpeval/errors.hpp"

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

std::set<std::string> loaded_files() {
  std::set<std::string> files;
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    const size_t path = line.find('/');
    if (path != std::string::npos && line.find(" r-x") < path) files.insert(line.substr(path));
  }
  return files;
}

}  // namespace

std::string digest(std::string_view bytes) {
  std::ostringstream text;
  text << std::hex << std::hash<std::string_view>()(bytes);
  return text.str();
}

std::string build_digest(const std::string& program) {
  std::set<std::string> files = loaded_files();
  if (files.empty()) files.insert(program);
  std::string digests;
  for (const std::string& path : files) {
    std::ostringstream content;
    if (!(content << std::ifstream(path, std::ios::binary).rdbuf())) {
      throw SystemError("cannot read " + path + " to identify this build");
    }
    digests += digest(content.str());
  }
  return digest(digests);
}

std::string provenance(const Conditions& conditions, const std::string& commit, const std::string& build,
                       std::uint64_t seeds, const std::string& copy) {
  nlohmann::ordered_json record{{"format", 2},
                                {"mpeval", MPEVAL_VERSION},
                                {"commit", commit},
                                {"seed", conditions.seed},
                                {"seeds", seeds},
                                {"budget", conditions.budget.name},
                                {"limit_seconds", conditions.budget.limit_seconds},
                                {"clock", conditions.clock == Clock::wall ? "wall" : "processor"},
                                {"processor", processor()},
                                {"isa", isa_name(conditions.isa)},
                                {"system", operating_system()},
                                {"compiler", MPEVAL_COMPILER},
                                {"build_type", MPEVAL_BUILD_TYPE},
                                {"build", build},
                                {"file", copy},
                                {"product", products_on_eigen(conditions.isa) ? "eigen" : "integer"}};
  record["libraries"] = {{"benchmark", MPEVAL_BENCHMARK_VERSION},
                         {"eigen", MPEVAL_EIGEN_VERSION},
                         {"gmp", gmp_version},
                         {"ntl", NTL_VERSION}};
#ifdef MPEVAL_HAVE_FLINT
  record["libraries"]["flint"] = flint_release();
#endif
  return record.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

std::string conditions_digest(const Conditions& conditions, const std::string& build) {
  return digest(provenance(conditions, "", build, 0, ""));
}

}  // namespace mpeval::bench
