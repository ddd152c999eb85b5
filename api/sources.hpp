#pragma once

#include <optional>

#include "api/internals.hpp"
#include "formats/npy/npy_header.hpp"
#include "formats/tables/sheet.hpp"
#include "formats/text/heading.hpp"
#include "formats/text/polynomial_text.hpp"

// Inputs that are opened first and parsed later, since a polynomial and its points each settle how the other is read.
namespace mpeval {

class PolynomialSource {
 public:
  /// Only an msolve file needs no ring.
  PolynomialSource(Input input, const std::optional<Ring>& ring, const ReadOptions& options);
  PolynomialSource(const PolynomialSource&) = delete;
  PolynomialSource& operator=(const PolynomialSource&) = delete;

  Place place() const { return input_.place(); }
  const Ring& ring() const { return ring_; }
  /// From the options or else from the text's heading. Its names are empty if neither has any.
  const Declaration& declared() const { return declared_; }
  NameHints hints() const;

  bool is_npy() const { return input_.is_npy(); }
  size_t axes() const { return header_.shape.size(); }
  /// Requires is_npy(). `columns` says in a message where the number of variables comes from.
  Polynomials read_array(size_t variables, const std::string& columns);
  ParsedPolynomials read_text(const Declaration* declared) const;

 private:
  Ring open(const std::optional<Ring>& ring);
  Place body_start() const { return input_.place(heading_.first_line); }

  Input input_;
  const ReadOptions& options_;
  Declaration declared_;
  NpyHeader header_;
  std::string text_;
  Heading heading_;
  Ring ring_;
};

class PointsSource {
 public:
  PointsSource(Input input, const Ring& ring, const NameHints& hints, const ReadOptions& options);
  PointsSource(const PointsSource&) = delete;
  PointsSource& operator=(const PointsSource&) = delete;

  Place place() const { return input_.place(); }
  const std::vector<std::string>& header() const { return sheet_.header; }
  Place header_place() const { return input_.place(sheet_.header_line); }
  /// 0 if the input is empty, and then fits any number.
  size_t columns() const { return sheet_.columns; }
  /// Has a list such as [1, 2, 3] stand for one point if that gives it `variables` columns. It is else one column.
  void expect(size_t variables);
  /// The column of each variable: by name if the header has any of them, and else by position.
  /// Only those in `needed` are looked up.
  std::vector<size_t> locate(const Declaration& variables, const std::vector<size_t>& needed);
  /// Call it or read() once. With no columns, the result has one, of zeros. The ring must outlive it.
  std::unique_ptr<StoredRows> store(const std::vector<size_t>& columns, SpoolRoom room);
  /// The same in memory.
  Table read(const std::vector<size_t>& columns);

 private:
  Input input_;
  Ring ring_;
  ReadContext context_;
  NpyHeader array_;
  std::optional<TextWindow> window_;
  Sheet sheet_;
};

/// Polynomials, and the column of the points for each of their variables.
struct Match {
  Polynomial polynomial;
  std::vector<size_t> columns;
};

/// Reads the polynomials in the light of the points.
Match match_sources(PolynomialSource& f, PointsSource& points, const ReadOptions& options);

/// Throws InputError if both are standard input.
void check_one_standard_input(const std::filesystem::path& first, const std::filesystem::path& second);

/// As the public function, from any input.
Problem read_problem(const std::optional<Ring>& ring, Input polynomial, Input points, const ReadOptions& options);

NameHints hints_from(const std::vector<std::string>& names);

/// 0, 1, ..., count - 1.
std::vector<size_t> first_numbers(size_t count);

}  // namespace mpeval
