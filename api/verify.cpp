#include <algorithm>

#include "api/internals.hpp"
#include "core/hash.hpp"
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

}  // namespace

void verify_values(const Ring& ring, const Polynomials& polynomials, const Table& points, const Table& values,
                   Verify how, const Settings& settings, std::optional<BatchPlace> batch) {
  const auto load_point = [&](Word* out, size_t row) { points.cells.load(out, row * points.columns, points.columns); };
  verify_values(ring, polynomials, load_point, values, how, settings, batch);
}

void verify_values(const Ring& ring, const Polynomials& polynomials,
                   const std::function<void(Word*, size_t)>& load_point, const Table& values, Verify how,
                   const Settings& settings, std::optional<BatchPlace> batch) {
  if (how == Verify::none) return;
  const size_t variables = polynomials.variables();
  const ElementCodec& codec = Internals::codec(ring);
  const BatchPlace place = batch.value_or(BatchPlace{0, values.rows});
  std::vector<size_t> sample;
  for (const size_t row : sample_rows(polynomials, place.total)) {
    if (row >= place.first && row - place.first < values.rows) sample.push_back(row - place.first);
  }
  const size_t count = how == Verify::all ? values.rows : sample.size();
  const size_t run = std::clamp<size_t>(count / (4 * settings.threads), 1, 256);
  const auto row_at = [&](size_t i) { return how == Verify::all ? i : sample[i]; };

  run_parallel(settings.threads, ceil_divide(count, run), [&](Tasks& tasks) {
    std::vector<Word> point(variables * codec.width());
    Element found(codec.width());
    Element expected(codec.width());
    while (const std::optional<size_t> task = tasks.next()) {
      const size_t first = *task * run;
      Table chosen(codec.ring(), std::min(run, count - first), variables);
      for (size_t i = 0; i < chosen.rows; ++i) {
        load_point(point.data(), row_at(first + i));
        chosen.cells.store(point.data(), i * variables, variables);
      }
      const Table right = reference::evaluate(polynomials, chosen, settings.memory / 2 / settings.threads);
      for (size_t cell = 0; cell < right.cells.size(); ++cell) {
        const size_t row = row_at(first + cell / right.columns);
        right.cells.load(expected.data(), cell);
        values.load_column(found.data(), cell % right.columns, row, 1);
        if (found == expected) continue;
        std::string message = "polynomial " + std::to_string(cell % right.columns + 1) + " at point " +
                              std::to_string(place.first + row + 1) + " came out as ";
        codec.append(message, found.data(), Elements::automatic);
        codec.append(message += ", but the reference evaluator gives ", expected.data(), Elements::automatic);
        throw VerificationError(message);
      }
    }
  });
}

}  // namespace mpeval
