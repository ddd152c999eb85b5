#include "bench/harness/csv.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace mpeval::bench {
namespace {

class Line {
 public:
  template <class... Cells>
  void add(const Cells&... cells) {
    (add_cell(cells), ...);
  }
  std::string finish() const { return stream_.str() + '\n'; }

 private:
  template <class Cell>
  void add_cell(const Cell& cell) {
    stream_ << separator_;
    separator_ = ",";
    write(cell);
  }
  template <class Number>
  void write(const Number& number) {
    stream_ << number;
  }
  template <class Value>
  void write(const std::optional<Value>& value) {
    if (value) write(*value);
  }
  void write(const std::string& text) {
    if (text.find_first_of(",\"\n") == std::string::npos) {
      stream_ << text;
    } else {
      stream_ << std::quoted(text, '"', '"');
    }
  }

  std::ostringstream stream_;
  const char* separator_ = "";
};

template <class Value>
std::optional<Value> only_if(bool condition, Value value) {
  return condition ? std::optional(value) : std::nullopt;
}

std::string_view status_name(Measurement::Status status) {
  if (status == Measurement::Status::refused) return "skipped-refused";
  return status == Measurement::Status::over_budget ? "skipped-budget" : "measured";
}

}  // namespace

std::string csv_header() {
  return "algorithm,ring,variables,degree,total_degree,terms,points,polynomials,phase,threads,isa,"
         "seconds,seconds_min,repetitions,operations,peak_bytes,verified,"
         "sweep,library,status,planned,workload_points,estimated_seconds,note,point_set\n";
}

std::string csv_rows(const std::string& sweep, const Workload& workload, const Settings& settings,
                     const Measurement& measurement) {
  const Contender& contender = measurement.contender;
  const Support& support = workload.support;
  const bool timed = measurement.status == Measurement::Status::measured;
  const bool estimated = measurement.status != Measurement::Status::refused;
  const auto row = [&](std::string_view phase_name, const Phase& phase) {
    Line line;
    line.add(contender.algorithm.name, workload.ring, support.variables(), std::ranges::max(support.degrees()),
             support.total_degree(), support.size(), measurement.points, workload.polynomials);
    line.add(phase_name, settings.threads, only_if(contender.is_ours(), isa_name(settings.isa)));
    line.add(only_if(timed, phase.timing.median), only_if(timed, phase.timing.least), phase.timing.repetitions,
             phase.operations, phase.peak_bytes, measurement.verified);
    line.add(sweep, contender.library, status_name(measurement.status), measurement.planned, workload.points,
             only_if(estimated, measurement.estimated_seconds), measurement.note, workload.grid ? "grid" : "random");
    return line.finish();
  };
  return (workload.grid ? "" : row("prepare", measurement.prepare)) + row("evaluate", measurement.evaluate);
}

}  // namespace mpeval::bench
