#pragma once

#include <iostream>

#include "cli/command.hpp"
#include "mpeval/mpeval.hpp"

// The parameters that subcommands share. Each writes to a variable that must outlive the command.
namespace mpeval::cli {

Parameter file_argument(std::string name, std::string help, std::string& file);

/// Takes 1000000, 1e6, 10^6 or 2^20.
Parameter count_option(const std::string& name, std::string help, std::optional<std::uint64_t>& count);
std::uint64_t parse_count(const std::string& text, const std::string& option);

std::vector<std::string> split_list(const std::string& text);

/// Throws InputError if several of the files are "-".
void check_one_standard_input(std::initializer_list<std::optional<std::string>> files);

/// Prints each remark to standard error, after its kind, such as "note: ".
NoteHandler printer(const char* kind);

/// Throws SystemError if standard output cannot be written.
void flush_output();

/// What is read and written, and how.
struct Notation {
  std::optional<Ring> ring;
  ReadOptions reading;
  /// Empty for standard output.
  std::string output;

  /// --ring, --vars, --elements, -o and --quiet.
  void add_to(Command& command, bool ring_required = true);
  /// --first-row, for a command that reads a table.
  Parameter first_row_option();
  const Ring& required_ring() const;
  /// Throws at once what write() would throw for a wrong -o.
  void check_output(const Ring& result_ring) const;

  /// Writes Values, Points or a Polynomial.
  template <class Result>
  void write(const Result& result) const {
    if (!output.empty()) return result.save(output, reading.elements);
    result.write(std::cout, reading.elements);
    flush_output();
  }
};

/// How to compute.
struct Computation {
  Options options;
  bool stats = false;

  /// --algorithm, --threads, --memory, --block-size, --verify and --stats. --threads holds for `reading` too.
  void add_to(Command& command, ReadOptions* reading = nullptr);
};

}  // namespace mpeval::cli
