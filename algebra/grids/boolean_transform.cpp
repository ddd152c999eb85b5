#include "algebra/grids/boolean_transform.hpp"

#include <algorithm>

#include "core/operations.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

constexpr size_t word_levels = 6;
/// So many words are finished within the second-level cache.
constexpr size_t block_words = size_t{1} << 15;

Word within_word(Word word, size_t levels) {
  constexpr Word lower_halves[word_levels] = {0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
                                              0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff};
  for (size_t level = 0; level < levels; ++level) word ^= (word & lower_halves[level]) << (1 << level);
  return word;
}

void one_level(const Word* __restrict a, Word* __restrict b, size_t n) {
  for (size_t i = 0; i < n; ++i) b[i] ^= a[i];
}

void two_levels(const Word* __restrict a, Word* __restrict b, Word* __restrict c, Word* __restrict d, size_t n) {
  for (size_t i = 0; i < n; ++i) {
    const Word first = a[i] ^ b[i];
    d[i] ^= c[i] ^ first;
    c[i] ^= a[i];
    b[i] = first;
  }
}

/// The levels whose partners are `gap` and 2 `gap` words apart, where `size` words have them, on n of each `gap` words.
void butterflies(Word* words, size_t size, size_t gap, size_t n) {
  if (2 * gap == size) return one_level(words, words + gap, n);
  for (Word* first = words; first < words + size; first += 4 * gap) {
    two_levels(first, first + gap, first + 2 * gap, first + 3 * gap, n);
  }
}

void transform_block(Word* words, size_t size) {
  for (size_t i = 0; i < size; ++i) words[i] = within_word(words[i], word_levels);
  if (size > 1) butterflies(words, size, 1, 1);
  for (size_t gap = 4; gap < size; gap *= 4) butterflies(words, size, gap, gap);
}

}  // namespace

void transform_bits(Word* words, size_t variables, unsigned threads) {
  operation_count += (variables << variables) / 2;
  if (variables < word_levels) {
    const Word used = (Word{1} << (1 << variables)) - 1;
    *words = within_word(*words & used, variables) | (*words & ~used);
    return;
  }
  const size_t size = size_t{1} << (variables - word_levels);
  const size_t block = std::min(size, block_words);
  run_parallel(threads, size / block, [&](Tasks& tasks) {
    while (const auto task = tasks.next()) transform_block(words + *task * block, block);
  });
  // Each pass takes four levels: sixteen runs, which together fill a block.
  const size_t run = block / 16;
  for (size_t gap = block; gap < size; gap *= 16) {
    const size_t span = std::min(16 * gap, size);
    run_parallel(threads, size / span * (gap / run), [&](Tasks& tasks) {
      while (const auto task = tasks.next()) {
        Word* first = words + *task / (gap / run) * span + *task % (gap / run) * run;
        butterflies(first, span, gap, run);
        for (size_t i = 0; i < 4 && span > 4 * gap; ++i) butterflies(first + i * gap, span, 4 * gap, run);
      }
    });
  }
}

}  // namespace mpeval
