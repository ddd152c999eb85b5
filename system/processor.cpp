#include "system/processor.hpp"

#include <array>
#include <cstring>
#include <fstream>
#include <sstream>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace mpeval {

std::string processor_model() {
  std::stringstream text;
#ifdef __x86_64__
  // Opening /proc/cpuinfo can wait milliseconds for each core's frequency.
  std::array<unsigned, 4> words{};
  const auto ask = [&](unsigned leaf) { __cpuid(leaf, words[0], words[1], words[2], words[3]); };
  std::array<char, 3 * sizeof words + 1> brand{};
  for (unsigned i = 0; i < 3; ++i) {
    ask(0x80000002 + i);
    std::memcpy(&brand[i * sizeof words], words.data(), sizeof words);
  }
  // A virtual machine often gives only a vague brand. The signature has the family and the model, above the stepping.
  ask(1);
  text << brand.data() << " (" << std::hex << (words[0] >> 4) << ')';
#else
  std::ifstream description("/proc/cpuinfo");
  for (std::string line; std::getline(description, line) && !line.empty();) {
    for (const char* key : {"model name", "CPU implementer", "CPU part", "cpu\t", "uarch"}) {
      if (line.starts_with(key)) text << ' ' << line.substr(line.find(':') + 1);
    }
  }
#endif
  std::string model;
  for (std::string word; text >> word;) model += (model.empty() ? "" : " ") + word;
  return model.empty() ? "unknown" : model;
}

}  // namespace mpeval
