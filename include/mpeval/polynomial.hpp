#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <span>

#include "mpeval/ring.hpp"

namespace mpeval {

/// The shape of random polynomials.
struct RandomPolynomial {
  /// The largest exponent of each variable.
  std::vector<std::uint64_t> degrees;
  /// Leaves out the monomials of greater total degree.
  std::optional<std::uint64_t> total_degree;
  /// Draws this many distinct monomials, instead of taking all.
  std::optional<std::uint64_t> terms;
  std::size_t polynomials = 1;
};

/// One polynomial, or several in the same variables.
///
/// An array of coefficients holds packed integers of `words` words each, least significant word first. Over Z/r they
/// are reduced. If it is k times as long as the support, it holds k polynomials, one after another.
class Polynomial {
 public:
  /// Without options.variables, the variables are the names in the text, in natural order (x2 before x10).
  static Polynomial parse(const Ring& ring, std::string_view text, const ReadOptions& options = {});
  /// Reads text or .npy; "-" is standard input. A .npy file has an axis per variable. If it has one more than
  /// options.variables, the first counts polynomials.
  static Polynomial read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options = {});

  /// A coefficient for each monomial within the given degrees, last variable fastest.
  static Polynomial box(const Ring& ring, const std::vector<std::uint64_t>& degrees,
                        std::span<const std::uint64_t> coefficients, std::size_t words = 1);
  /// As box(), without the monomials whose total degree is above the given one.
  static Polynomial trimmed(const Ring& ring, const std::vector<std::uint64_t>& degrees, std::uint64_t total_degree,
                            std::span<const std::uint64_t> coefficients, std::size_t words = 1);
  /// One polynomial from a row of `variables` exponents, up to 2^63, for each coefficient. Equal rows add up.
  static Polynomial sparse(const Ring& ring, std::size_t variables, std::span<const std::uint64_t> exponents,
                           std::span<const std::uint64_t> coefficients, std::size_t words = 1);
  /// All the polynomials of the parts, which must have the same ring and variables.
  static Polynomial join(const std::vector<Polynomial>& parts);
  /// Uniform coefficients. A seed gives the same result on every machine.
  static Polynomial random(const Ring& ring, const RandomPolynomial& shape, std::uint64_t seed);

  /// The same polynomials, with these names for their variables.
  Polynomial with_names(std::vector<std::string> names) const;

  const Ring& ring() const;
  /// The number of polynomials.
  std::size_t size() const;
  std::size_t variables() const;
  /// Empty if the variables have none, as after construction from an array. They are then written x, y, z or
  /// x1, x2, ..., and match the columns of points by position.
  const std::vector<std::string>& names() const;

  /// A polynomial a line, as PARI/GP, Singular and Sage read them unless `elements` is packed.
  void write(std::ostream& out, Elements elements = Elements::automatic) const;
  /// Writes the file whole or not at all: a box of coefficients if its name ends in .npy, and text otherwise.
  void save(const std::filesystem::path& file, Elements elements = Elements::automatic) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Polynomial(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

std::ostream& operator<<(std::ostream& out, const Polynomial& polynomial);

}  // namespace mpeval
