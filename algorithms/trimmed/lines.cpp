#include "algorithms/trimmed/lines.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/checkpoint.hpp"
#include "system/parallel.hpp"

namespace mpeval::trimmed {
namespace {

/// The words of a tile that stays in the first-level cache with its result.
constexpr size_t tile_words = 2048;
/// Less work than so many points is not worth a thread.
constexpr size_t least_share = 1 << 15;

}  // namespace

Lines::Lines(std::span<const Link> seconds, std::span<const Link> others, std::uint32_t* next)
    : positions_(2 * seconds.size() + others.size()) {
  // Position 0 follows no other, so it can mark a line's end.
  for (const Link& link : others) next[link.previous] = link.position;
  Buffer<std::uint32_t> lengths(seconds.size());
  std::vector<size_t> places(3);
  for (size_t line = 0; line < seconds.size(); ++line) {
    checkpoint_at_step(line);
    lengths[line] = 2;
    for (size_t at = next[seconds[line].position]; at != 0; at = next[at]) ++lengths[line];
    if (lengths[line] >= places.size()) places.resize(lengths[line] + 1);
    ++places[lengths[line]];
  }
  levels_.resize(places.size() - 1);
  for (size_t length = levels_.size(), longer = 0, used = 0; length > 0; --length) {
    longer += std::exchange(places[length], longer);
    levels_[length - 1] = {positions_.data() + used, longer};
    used += longer;
  }
  for (size_t line = 0; line < seconds.size(); ++line) {
    checkpoint_at_step(line);
    const size_t place = places[lengths[line]]++;
    levels_[0][place] = seconds[line].previous;
    for (std::uint32_t j = 1, at = seconds[line].position; at != 0; at = std::exchange(next[at], 0)) {
      levels_[j++][place] = at;
    }
  }
}

/// Long lines of about one length are padded with zeros and share a block. That is exact for an upper triangle, and for
/// a lower one it changes only the padding.
void Lines::multiply(Triangle& triangle, Table& table, unsigned threads) const {
  for (size_t length = std::min(levels_.size(), triangle.rows()), first = 0; length >= 2;) {
    const size_t shorter = length <= 8 ? length - 1 : length * 3 / 4;
    const size_t end = levels_[shorter].size();
    if (end > first) {
      const AxisMap map = triangle.leading_block(length, (end - first) * table.columns);
      if (map.start) apply(map, first, end, table, threads);
    }
    first = end;
    length = shorter;
  }
}

void Lines::apply(const AxisMap& map, size_t first, size_t end, Table& table, unsigned threads) const {
  const size_t width = table.cells.width();
  const size_t fibres = std::max(map.batch, tile_words / (map.outputs * width));
  const size_t step = std::min(ceil_divide(fibres, table.columns), end - first);
  const bool is_small = (end - first) * map.outputs * table.columns * width < least_share;
  run_parallel(is_small ? 1 : threads, ceil_divide(end - first, step), [&](Tasks& tasks) {
    const AxisMap::Apply product = map.start();
    Buffer<Word> in(map.inputs * step * table.columns * width);
    Buffer<Word> out(map.outputs * step * table.columns * width);
    while (const auto task = tasks.next()) {
      const size_t start = first + *task * step;
      const size_t count = std::min(step, end - start);
      const auto for_each_run = [&](Word* run, size_t rows, auto copy) {
        for (size_t j = 0; j < rows; ++j) {
          const size_t present = std::clamp(levels_[j].size(), start, start + count) - start;
          const std::span positions(levels_[j].data() + std::min(start, levels_[j].size()), present);
          for (size_t column = 0; column < table.columns; ++column, run += count * width) copy(run, positions, column);
        }
      };
      for_each_run(in.data(), map.inputs, [&](Word* run, std::span<const std::uint32_t> positions, size_t column) {
        table.cells.gather(run, positions, column, table.columns);
        std::fill(run + positions.size() * width, run + count * width, 0);
      });
      product(out.data(), in.data(), count * table.columns);
      for_each_run(out.data(), map.outputs,
                   [&](const Word* run, std::span<const std::uint32_t> positions, size_t column) {
                     table.cells.scatter(run, positions, column, table.columns);
                   });
    }
  });
}

std::vector<Lines> find_lines(const IndexSet& indices, unsigned threads) {
  const Support& support = indices.support();
  // Each variable has a list of the links to second points, and one of the others. Counting them first lets all lie in
  // one buffer: growing the lists would take longer than the arithmetic.
  const auto list_of = [](const Power& power) { return 2 * power.variable + (power.exponent == 1 ? 0 : 1); };
  std::vector<size_t> starts(2 * support.variables() + 1);
  support.for_each([&](size_t /*position*/, Monomial index) {
    for (const Power& power : index) ++starts[list_of(power) + 1];
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<Lines::Link> links(starts.back());
  std::vector<size_t> ends = starts;
  std::vector<size_t> neighbours(support.variables());
  support.for_each([&](size_t position, Monomial index) {
    indices.lower_neighbours(index, position, neighbours.data());
    for (size_t k = 0; k < index.size(); ++k) {
      links[ends[list_of(index[k])]++] = {static_cast<std::uint32_t>(position),
                                          static_cast<std::uint32_t>(neighbours[k])};
    }
  });

  const auto list = [&](size_t i) { return std::span(links.data() + starts[i], links.data() + ends[i]); };
  std::vector<Lines> lines(support.variables());
  run_parallel(support.size() < least_share ? 1 : threads, lines.size(), [&](Tasks& tasks) {
    Buffer<std::uint32_t> next(support.size());
    std::fill_n(next.data(), next.size(), 0);
    while (const auto v = tasks.next()) lines[*v] = Lines(list(2 * *v), list(2 * *v + 1), next.data());
  });
  return lines;
}

}  // namespace mpeval::trimmed
