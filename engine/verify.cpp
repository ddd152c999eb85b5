#include "engine/verify.hpp"

#include <algorithm>

#include "algebra/rings/element_codec.hpp"
#include "core/hash.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

/// The first row, the last and some between: up to 64, and fewer where the reference would take over a second.
std::vector<size_t> sample_rows(const Polynomials& polynomials, size_t rows) {
  const double work = (Shape::of(polynomials, rows).terms() + 1) * polynomials.ring.width();
  const auto count = std::min(rows, static_cast<size_t>(std::clamp(4e6 / work, 4.0, 64.0)));
  std::vector<size_t> sample(count);
  for (size_t i = 1; i < count; ++i) sample[i] = rows / count * i + scramble(i) % (rows / count);
  if (count > 0) sample.back() = rows - 1;
  return sample;
}

std::string text_of(const RingSpec& ring, const Element& element) {
  std::string text;
  ElementCodec(ring).append(text, element.data(), Elements::automatic);
  return text;
}

}  // namespace

void verify_values(const Request& request, const Polynomials& polynomials, const StoredRows& points,
                   const Table& values, PointsPlace place, unsigned threads) {
  const Verify how = request.options.verify;
  if (how == Verify::none) return;
  std::vector<size_t> sample;
  for (const size_t row : sample_rows(polynomials, place.total)) {
    if (row >= place.first && row - place.first < values.rows) sample.push_back(row - place.first);
  }
  const size_t count = how == Verify::all ? values.rows : sample.size();
  const size_t run = std::clamp<size_t>(count / (4 * threads), 1, 256);
  const auto row_at = [&](size_t i) { return how == Verify::all ? i : sample[i]; };

  run_parallel(threads, ceil_divide(count, run), [&](Tasks& tasks) {
    Element found(polynomials.ring.width());
    Element expected(found.size());
    while (const std::optional<size_t> task = tasks.next()) {
      const size_t first = *task * run;
      Table chosen(polynomials.ring, std::min(run, count - first), points.columns());
      for (size_t i = 0; i < chosen.rows; ++i) points.load(chosen, i, row_at(first + i), 1);
      const Table right =
          reference::evaluate(polynomials, chosen, request.settings.memory / 2 / request.settings.threads);
      for (size_t cell = 0; cell < right.cells.size(); ++cell) {
        const size_t row = row_at(first + cell / right.columns);
        right.cells.load(expected.data(), cell);
        values.load_column(found.data(), cell % right.columns, row, 1);
        if (found == expected) continue;
        throw VerificationError("polynomial " + std::to_string(cell % right.columns + 1) + " at point " +
                                std::to_string(place.first + row + 1) + " came out as " +
                                text_of(polynomials.ring, found) + ", but the reference evaluator gives " +
                                text_of(polynomials.ring, expected));
      }
    }
  });
}

}  // namespace mpeval
