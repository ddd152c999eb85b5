#pragma once

#include <malloc.h>

#include <atomic>

#include "engine/catalog.hpp"
#include "engine/job.hpp"
#include "property_tests/properties.hpp"

// The sanitizers bring an allocator of their own, and only glibc's can be reached under a second name.
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define MPEVAL_SANITIZED
#endif
#endif
#if defined(__GLIBC__) && !defined(MPEVAL_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace mpeval::testing {

/// The bytes on the heap, over all threads, against when counting began.
inline struct {
  std::atomic<bool> counts = false;
  std::atomic<std::int64_t> now = 0;
  std::atomic<std::int64_t> peak = 0;
} heap;

/// `sign` is 1 for a new block and -1 for one that is freed. allocate_aligned() asks malloc() for whole huge pages
/// and one to spare, which it never touches, so that one is not counted.
inline void* count_block(void* block, int sign, bool may_be_aligned) {
  if (!heap.counts.load(std::memory_order_relaxed)) return block;
  constexpr size_t huge_page = 2 << 20;
  size_t bytes = malloc_usable_size(block);
  if (may_be_aligned && bytes >= 2 * huge_page && bytes % huge_page < 4096) bytes -= huge_page;
  const std::int64_t now = heap.now += sign * static_cast<std::int64_t>(bytes);
  for (std::int64_t peak = heap.peak; now > peak && !heap.peak.compare_exchange_weak(peak, now);) {
  }
  return block;
}

}  // namespace mpeval::testing

// These take the place of the system's in the whole program, NTL included.
// NOLINTBEGIN(clang-diagnostic-reserved-*,misc-definitions-in-headers,readability-identifier-naming)
extern "C" {
void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* block, size_t size);
void __libc_free(void* block);

void* malloc(size_t size) noexcept { return mpeval::testing::count_block(__libc_malloc(size), 1, true); }
void* calloc(size_t count, size_t size) noexcept {
  return mpeval::testing::count_block(__libc_calloc(count, size), 1, true);
}
void* realloc(void* block, size_t size) noexcept {
  return mpeval::testing::count_block(__libc_realloc(mpeval::testing::count_block(block, -1, true), size), 1, true);
}
void free(void* block) noexcept { __libc_free(mpeval::testing::count_block(block, -1, true)); }
}

void* operator new(size_t size) {
  void* block = mpeval::testing::count_block(__libc_malloc(size), 1, false);
  return block != nullptr ? block : throw std::bad_alloc();
}
void operator delete(void* block) noexcept { __libc_free(mpeval::testing::count_block(block, -1, false)); }
void operator delete(void* block, size_t /*size*/) noexcept { operator delete(block); }
// NOLINTEND(clang-diagnostic-reserved-*,misc-definitions-in-headers,readability-identifier-naming)

namespace mpeval::testing {

/// Holds the work's peak against its estimate. An estimate leaves out small fixed tables and the rounding to huge
/// pages, and it is high where it bounds what only the data can tell, or where a thread finds no work left.
inline void expect_peak(double estimate, unsigned threads, const std::function<void()>& work, const std::string& what) {
  constexpr double slack = 1 << 20;
  heap.now = heap.peak = 0;
  heap.counts = true;
  work();
  heap.counts = false;
  const double peak = heap.peak;
  EXPECT_LE(peak, 1.25 * estimate + slack) << what;
  EXPECT_LE(estimate, 4 * threads * peak + slack) << what;
}

/// The kernels' scratch space differs by level, and this one is the same on most machines.
inline Isa measured_level() { return std::min<Isa>(supported_isa(), Isa::avx2); }

struct MemoryCase {
  const char* ring;
  RandomPolynomial shape;
  size_t points;
  /// The entries, by their names or by a start of them that is no name.
  std::vector<std::string_view> entries;
  unsigned threads = 1;
  Reuse reuse = Reuse::none;
};

inline void expect_job_peak(const Polynomials& f, const PointSet& points, const Request& request,
                            const std::string& what) {
  Job job(f, points, request);
  const auto work = [&] {
    job.prepare(f, points.table());
    job.run(f, points);
  };
  expect_peak(job.schedule().plan.estimate.bytes, request.settings.threads, work, request.options.algorithm + what);
}

TEST(Memory, EstimatesHoldAtListedPoints) {
  const std::vector<MemoryCase> cases{
      {"998244353", {{511, 511}}, 300, {"horner", "direct", "nusken-ziegler"}},
      {"998244353", {{255, 255}}, 4096, {"direct", "nusken-ziegler"}, 2},
      {"998244353", {{127, 127}}, 8192, {"nusken-ziegler"}, 1, Reuse::points},
      {"2^61-1", {{16383}}, 16384, {"nusken-ziegler", "yates"}},
      {"Z/10^18", {{65535}}, 2, {"reference", "horner", "direct", "yates"}},
      {"2^255-19", {{63, 63}, {}, {}, 4}, 40, {"horner", "direct", "nusken-ziegler"}, 2},
      {"2^255-19", {{16383}}, 1, {"reference"}},
      {"65537", {{99, 99, 99, 99}, {}, 30000}, 100, {"horner", "direct", "nusken-ziegler"}},
      {"998244353", {{10, 10, 10, 10}, {}, 2000, 5}, 24, {"direct", "nusken-ziegler"}},
      {"998244353", {{127, 127}}, 16384, {"nusken-ziegler-paper"}},
      {"2^127-1", {{15, 15}, {}, {}, 8}, 2048, {"nusken-ziegler-paper"}, 2},
      {"65537", {{1, 63, 63}}, 1024, {"nusken-ziegler-paper"}},
      {"GF(3^5)", {{63, 63}}, 24576, {"yates", "bgkm-curves"}},
      {"2", {std::vector<std::uint64_t>(16, 1)}, 30000, {"horner", "direct", "yates", "trimmed"}},
      {"257", {{15, 15}}, 200000, {"horner", "direct", "yates", "trimmed"}, 2},
      {"998244353", {{31, 31}}, 1024, {"amortized"}},
      {"2^127-1", {{1023}}, 1024, {"amortized"}, 2, Reuse::points},
      {"GF(2^8)", {{3, 3, 3}}, 200, {"bgkm"}},
      {"GF(2^16)", {{15, 15}}, 2000, {"bgkm-curves", "bgkm-paper", "bgkm-deriv"}, 2},
      {"GF(3^6)", {{7, 7}}, 100, {"bgkm"}, 2},
      {"GF(2^31)", {{3, 3}}, 500, {"bgkm-descent"}},
      {"257", {{65535}, {}, {}, 5}, 300, {"bgkm-curves", "bgkm-paper", "bgkm-deriv"}},
      {"257", {{3, 3, 3}}, 50000, {"kedlaya", "bggku-prime"}},
      {"257", {{5, 5, 5}}, 100, {"kedlaya", "bggku"}, 2, Reuse::polynomials},
      {"Z/2^16", {{7, 7, 7}}, 50000, {"bggku-prime"}, 2},
      {"Z/10^18", {{4095}}, 100, {"bggku-prime"}},
      {"2^127-1", {{2, 2}}, 100, {"kedlaya", "bggku"}},
      {"GF(4)", {{2, 2}}, 500, {"kedlaya", "bggku"}},
  };
  std::map<std::string_view, size_t> runs;
  for (const auto& [name, shape, count, entries, threads, reuse] : cases) {
    const Ring ring = Ring::parse(name);
    const Polynomial f = Polynomial::random(ring, shape, 1);
    const Points points = Points::random(ring, f.variables(), count, 2);
    for (const Algorithm& entry : catalog()) {
      const auto names_it = [&](std::string_view start) {
        return entry.name == start ||
               (entry.name.starts_with(start) && std::ranges::count(catalog(), start, &Algorithm::name) == 0);
      };
      if (std::ranges::none_of(entries, names_it)) continue;
      expect_job_peak(
          Internals::core(f), TablePoints(Internals::core(points)),
          {{.algorithm = std::string(entry.name)}, {.isa = measured_level(), .threads = threads, .reuse = reuse}},
          ": " + describe(ring, Internals::core(f)) + "; " + std::to_string(count) + " points");
      ++runs[entry.name];
    }
  }
  for (const Algorithm& entry : catalog()) EXPECT_GE(runs[entry.name], 2) << entry.name << " needs cases here";
}

TEST(Memory, EstimatesHoldOnGridsAndBack) {
  struct GridCase {
    const char* ring;
    Support indices;
    RandomPolynomial shape;
    unsigned threads = 1;
  };
  const std::vector<GridCase> cases{
      {"998244353", Support::box({63, 63, 63}), {{63, 63, 63}}},
      {"2^61-1", Support::box({255, 255}), {{20, 20}, {}, {}, 3}, 2},
      {"65537", Support::trimmed({60, 60, 60}, 60), {{60, 60, 60}, 60}},
      {"2^255-19", Support::box({15, 15, 15}), {{40, 40, 40}, {}, 2000}, 2},
      {"998244353", Support::trimmed({65535, 1}, 65535), {{65535, 1}, 65535}},
      {"2^61-1", Support::trimmed({8191, 5}, 8191), {{8191, 5}, 8191, {}, 3}, 2},
  };
  for (const auto& [name, indices, shape, threads] : cases) {
    const Ring ring = Ring::parse(name);
    const RingSpec& spec = Internals::core(ring);
    const Polynomial polynomial = Polynomial::random(ring, shape, 1);
    const Polynomials& f = Internals::core(polynomial);
    GridSpec grid{std::make_shared<Support>(indices), {}};
    for (const std::uint64_t last : indices.degrees())
      grid.nodes.push_back(Source(spec, Source::Style::uniform, 2).words(last + 1));
    const std::string what = ": " + describe(ring, f) + "; a grid of " + std::to_string(indices.size());
    const Settings settings{measured_level(), threads};
    for (const char* entry : {"yates", "trimmed", "direct"}) {
      if (entry == std::string("direct") && (shape.polynomials == 1 || shape.total_degree)) continue;
      expect_job_peak(f, GridPoints(grid), {{.algorithm = entry}, settings}, what);
    }

    Table values(spec, indices.size(), f.members.size());
    values.cells = Source(spec, Source::Style::uniform, 3).elements(values.cells.size());
    for (const Algorithm& entry : catalog()) {
      if (entry.plan_interpolation == nullptr) continue;
      const Plan plan = entry.plan_interpolation(spec, grid, values.columns, settings);
      if (entry.takes == PointKind::product && indices.kind() != Support::Kind::box) continue;
      Details details;
      expect_peak(
          plan.estimate.bytes, threads, [&] { plan.interpolate(values, details); },
          std::string(entry.name) + " back" + what);
    }
  }
}

}  // namespace mpeval::testing

#endif
