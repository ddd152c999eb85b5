#pragma once

#include <algorithm>
#include <vector>

#include "algebra/rings/arithmetic.hpp"
#include "core/buffer.hpp"

namespace mpeval {

/// What the channels must carry.
struct ChannelRequest {
  /// The most products of two elements that are summed.
  double summands = 1;
  /// For transforms, the order of the roots of unity that each modulus needs, a power of two. 0 for matrices.
  size_t root_order = 0;
  /// If above 1, each modulus must be a prime with at least so many elements.
  size_t points = 1;
};

/// A ring seen as several rings Z/p with p at most 2^31, in each of which a sum of products is taken on its own.
/// Transforms and matrix products are written for Z/p alone, and serve every ring this way. Threads may share it.
class Channels {
 public:
  virtual ~Channels() = default;

  size_t size() const { return moduli_.size(); }
  Residue modulus(size_t channel) const { return moduli_[channel]; }
  /// join() expects each channel multiplied by its weight, which callers fold into a factor that they apply anyway.
  const std::vector<Residue>& weights() const { return weights_; }

  /// Writes channel c of n elements at out + c * stride. The element 1 is 1 in every channel.
  virtual void split(Residue* out, size_t stride, const Word* in, size_t n) const = 0;
  /// The elements whose channels hold weighted sums of products of split elements.
  virtual void join(Word* out, const Residue* in, size_t stride, size_t n) const = 0;
  /// join() and then split(), in place. `words` is scratch space.
  virtual void renew(Residue* residues, size_t stride, size_t n, Buffer<Word>& words, size_t width) const {
    // A run stays in the first-level cache.
    constexpr size_t run = 512;
    Word* elements = words.reserve(run * width);
    for (size_t first = 0; first < n; first += run) {
      const size_t count = std::min(run, n - first);
      join(elements, residues + first, stride, count);
      split(residues + first, stride, elements, count);
    }
  }

 protected:
  void add_channel(Residue modulus, Residue weight) {
    moduli_.push_back(modulus);
    weights_.push_back(weight);
  }

 private:
  std::vector<Residue> moduli_;
  std::vector<Residue> weights_;
};

/// Predicts Arithmetic::channels() without building anything.
struct ChannelCost {
  /// Whether the request is within the limits below. If not, the rest is void.
  bool possible = false;
  double channels = 0;
  /// About the size of the moduli.
  Residue modulus = 0;
  /// Per element.
  double split_seconds = 0;
  double join_seconds = 0;
  /// Whether the one channel is the ring itself.
  bool is_ring = false;
};

/// Past these, the tables of the conversions would outgrow the work that they serve.
inline constexpr size_t most_channel_primes = 1024;
inline constexpr size_t most_channel_degree = 1024;

}  // namespace mpeval
