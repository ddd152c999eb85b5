#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mpeval/errors.hpp"
#include "mpeval/ring.hpp"

// What an algorithm of one's own needs: arithmetic over any ring, and a way into the list of algorithms. A wrong size,
// an unreduced value or a mix of rings throws InputError.
namespace mpeval::extend {

/// Elements of one ring. It is a value, like a std::vector. Arithmetic acts on all positions at once, which is what
/// makes it fast, so the long direction, such as that of the points, belongs inside an array.
class Array {
 public:
  /// `size` copies of `integer` times 1.
  Array(const Ring& ring, std::size_t size, std::int64_t integer = 0);
  /// From packed integers of ring.words() words each, least significant first. Each is below the number of elements.
  static Array from_packed(const Ring& ring, std::span<const std::uint64_t> integers);
  std::vector<std::uint64_t> to_packed() const;

  Array(const Array& other) = default;
  Array& operator=(const Array& other) = default;
  /// A move leaves `other` empty, over its ring.
  Array(Array&& other) noexcept;
  Array& operator=(Array&& other) noexcept;

  const Ring& ring() const { return ring_; }
  std::size_t size() const;

  /// A copy of the `count` elements at first, first + step, ... With a step of 0, it repeats one.
  Array slice(std::size_t first, std::size_t count = 1, std::size_t step = 1) const;
  /// The converse: writes the elements of `part` at first, first + step, ...
  void set(std::size_t first, const Array& part, std::size_t step = 1);

  bool operator==(const Array& other) const = default;

 private:
  friend struct Access;

  Ring ring_;
  std::vector<std::uint64_t> words_;
};

// Position by position. The operands have one size, except that an array of one element stands for any number of
// copies. Each element of the result counts as one operation. The result takes the storage of an `a` that is moved in.
Array operator+(Array a, const Array& b);
Array operator-(Array a, const Array& b);
Array operator*(Array a, const Array& b);
/// a b + c.
Array multiply_add(Array a, const Array& b, const Array& c);
/// Nothing if an element is no unit. It takes one inversion, and about three products per element.
std::optional<Array> inverse(Array a);

// Arrays as polynomials in one variable, the constant coefficient first. Long ones are multiplied by transforms.

/// It has f.size() + g.size() - 1 coefficients, or none if a factor has none.
Array multiply_polynomials(const Array& f, const Array& g);
struct Division {
  /// It has f.size() - g.size() + 1 coefficients, or none if f is shorter than g.
  Array quotient;
  /// It has g.size() - 1.
  Array remainder;
};
/// The last coefficient of g must be a unit.
Division divide_polynomials(const Array& f, const Array& g);

/// Adds ring operations that were done without an Array to the count. Like an Array's, they count only on the thread
/// that mpeval called the algorithm on. The call may be cancelled here, as it may in any arithmetic, by an exception.
void count_operations(std::uint64_t operations);

/// Names the operations of a scope. The innermost name wins.
class Phase {
 public:
  /// The name is one of the running algorithm's `phases`.
  explicit Phase(std::string_view name);
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase();

 private:
  struct Data;
  std::unique_ptr<const Data> data_;
};

/// The sizes of a job, which may be far too large to run.
struct Job {
  Ring ring;
  std::size_t polynomials = 0;
  /// The largest exponent of each variable in any of the polynomials.
  std::vector<std::uint64_t> degrees;
  /// At most 2^64 - 1, which stands for any greater one.
  std::uint64_t total_degree = 0;
  /// Of all the polynomials together.
  double terms = 0;
  /// As many as are expected. A call may bring any other number.
  double points = 0;
  /// The predicted time of one multiply-add in a long Array.
  double operation_seconds = 0;
  /// Those of Options, and so of a sweep. The algorithm gives them a meaning, or ignores them.
  std::optional<std::uint64_t> depth;
  std::uint64_t block_size = 0;
};

/// One polynomial. Its monomials are distinct and in lexicographic order, the last variable fastest. It may have none,
/// and coefficients may be zero.
struct Terms {
  /// The exponent of variable v in term t is at t * job.degrees.size() + v. It is at most 2^63.
  std::vector<std::uint64_t> exponents;
  Array coefficients;
};

/// From an array of coordinates per variable, an array of values per polynomial. All have an element per point, and
/// there is at least one point. It may be called many times, from several threads at once.
using Evaluation = std::function<std::vector<Array>(const std::vector<Array>& coordinates)>;

struct Algorithm {
  /// A lower-case letter, and then up to 63 such letters, digits, '-' and '_'.
  std::string name;
  /// A few words each, for algorithms().
  std::string rings;
  std::string cost;
  /// The names that it gives to a Phase, formed like its own. Operations outside any belong to "other".
  std::vector<std::string> phases;
  /// Why it cannot do a job, or "" if it can. If unset, it takes every job.
  std::function<std::string(const Job& job)> refusal;
  /// The rough time to prepare and evaluate. Sweeps and property tests leave out the jobs that it calls long.
  std::function<double(const Job& job)> seconds;
  /// Does the work that needs no points. The result must own what it uses, since the arguments end with the call.
  std::function<Evaluation(const Job& job, std::vector<Terms> polynomials)> prepare;
};

/// Lists the algorithm until the program ends, so that it works by name wherever mpeval's own do. "auto" never takes
/// it. Any thread may call this at any time. Throws InputError for a name that is taken or malformed, and if `seconds`
/// or `prepare` is unset.
void register_algorithm(Algorithm algorithm);

}  // namespace mpeval::extend
