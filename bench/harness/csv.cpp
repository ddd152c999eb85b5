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
    if (text.find_first_of(",\"\n\r") == std::string::npos) {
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

template <class Enum, size_t Size>
std::string_view name_of(const std::array<std::string_view, Size>& names, Enum value) {
  return names.at(static_cast<size_t>(value));
}

std::string_view status_name(Measurement::Status status) {
  if (status == Measurement::Status::refused) return "skipped-refused";
  return status == Measurement::Status::over_budget ? "skipped-budget" : "measured";
}

}  // namespace

void add_item(std::string& list, const std::string& name, const std::string& value) {
  list.append(list.empty() ? "" : "; ").append(name).append("=").append(value);
}

std::string csv_header() {
  return "algorithm,ring,variables,degree,total_degree,terms,points,polynomials,phase,threads,isa,"
         "seconds,seconds_min,repetitions,operations,peak_bytes,verified,"
         "sweep,library,status,planned,workload_points,estimated_seconds,note,point_set,"
         "seed,support,nodes,depth,block_size,reuse,one_off,ring_bits,ring_degree,characteristic,swept,"
         "phase_operations,counted_note,startup_seconds,task\n";
}

std::string csv_rows(const Record& record) {
  const Workload& workload = record.inputs.workload();
  const Measurement& measurement = record.measurement;
  const Support& support = workload.support;
  const Settings& settings = workload.settings;
  const bool timed = measurement.status == Measurement::Status::measured;
  const bool counted = timed && record.counts;
  const Counts counts = record.counts.value_or(Counts());
  const std::uint64_t nodes = workload.grid ? std::ranges::max(workload.grid->degrees()) + 1 : 0;
  const auto row = [&](std::string_view step, const Cost& cost, const Count& count) {
    Line line;
    line.add(record.contender.name(), workload.ring_text, support.variables(), workload.degree, support.total_degree(),
             support.size(), measurement.points, workload.polynomials);
    line.add(step, settings.threads, only_if(record.contender.is_ours(), isa_name(record.isa)));
    line.add(only_if(timed, cost.timing.median), only_if(timed, cost.timing.least), cost.timing.repetitions,
             only_if(counted, count.operations), cost.peak_bytes, measurement.verified);
    line.add(record.sweep, record.contender.library, status_name(measurement.status), record.is_planned,
             workload.points, measurement.estimated_seconds, measurement.note,
             workload.grid ? "grid" : name_of(layout_names, workload.layout));
    line.add(record.inputs.seed(), name_of(support_names, workload.support_kind), only_if(nodes > 0, nodes),
             settings.depth, only_if(settings.block_size > 0, settings.block_size),
             name_of(reuse_names, settings.reuse), name_of(one_off_names, settings.one_off));
    line.add(ring_bits(workload.spec()), workload.ring.degree(), characteristic_text(workload.spec()), workload.swept);
    line.add(only_if(counted, count.phases), only_if(counted, counts.note), measurement.startup_seconds,
             name_of(task_names, workload.task));
    return line.finish();
  };
  return (measurement.prepare ? row("prepare", *measurement.prepare, counts.prepare) : "") +
         row("evaluate", measurement.evaluate, counts.evaluate);
}

}  // namespace mpeval::bench
