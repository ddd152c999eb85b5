#include "bench/harness/workload.hpp"

#include <NTL/ZZ.h>

#include <cmath>
#include <sstream>
#include <tuple>

#include "api/internals.hpp"

namespace mpeval::bench {

const RingSpec& Workload::spec() const { return Internals::core(ring); }

bool Workload::is_same_job(const Workload& other) const {
  const auto parts = [](const Workload& job) {
    const Settings& set = job.settings;
    return std::tie(job.points, job.polynomials, job.layout, job.support_kind, set.threads, set.depth, set.block_size,
                    set.reuse, set.one_off, job.ring, job.support, job.grid);
  };
  return parts(*this) == parts(other);
}

double ring_bits(const RingSpec& ring) {
  const std::vector<Word>& words = ring.characteristic;
  const double leading = words.back() + (words.size() > 1 ? std::ldexp(words[words.size() - 2], -64) : 0);
  return ring.degree() * (std::log2(leading) + 64.0 * (words.size() - 1));
}

std::string characteristic_text(const RingSpec& ring) {
  NTL::ZZ number;
  for (size_t i = ring.characteristic.size(); i-- > 0;)
    number = (number << 64) + NTL::conv<NTL::ZZ>(ring.characteristic[i]);
  std::ostringstream text;
  text << number;
  return text.str();
}

}  // namespace mpeval::bench
