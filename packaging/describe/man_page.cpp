#include <ostream>

#include "packaging/describe/description.hpp"

namespace mpeval::describe {
namespace {

/// So that what is copied from the page can be typed, no character becomes a typographic one.
std::string roff(const std::string& text) {
  std::string result = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    result += c == '\\'   ? "\\e"
              : c == '-'  ? "\\-"
              : c == '\'' ? "\\(aq"
              : c == '`'  ? "\\(ga"
              : c == '^'  ? "\\(ha"
                          : std::string(1, c);
  }
  return result;
}

std::string usage(const Option& option, const std::string& names) {
  return "\\fB" + roff(names) + "\\fR" + (option.value_name.empty() ? "" : " \\fI" + roff(option.value_name) + "\\fR");
}

void write_synopsis(std::ostream& out, const Entry& entry) {
  out << "\\fB" << join(entry.path) << "\\fR";
  for (const Option& option : entry.options) {
    if (option.required) out << ' ' << usage(option, option.names.back());
  }
  if (entry.options.size() > 1) out << " [\\fIoptions\\fR]";
  for (const cli::Parameter& argument : entry.arguments) out << " \\fI" << argument.names << "\\fR";
  out << "\n.br\n";
}

void write_subcommand(std::ostream& out, const Entry& entry) {
  out << ".SS " << join(entry.path) << '\n' << roff(entry.command->summary) << ".\n";
  out << ".PP\n.RS\n.EX\n" << roff(entry.command->example) << "\n.EE\n.RE\n";
  for (const cli::Parameter& argument : entry.arguments) {
    out << ".TP\n.I " << argument.names << '\n' << roff(argument.help) << ".\n";
  }
  for (const Option& option : entry.options) {
    out << ".TP\n" << usage(option, join(option.names, ", ")) << '\n';
    out << roff(option.help) << (option.help.ends_with('.') ? "\n" : ".\n");
  }
}

}  // namespace

void write_man_page(std::ostream& out, const std::vector<Entry>& entries) {
  out << ".TH MPEVAL 1 \"\" \"mpeval " MPEVAL_VERSION "\" \"User Commands\"\n.nh\n.ad l\n";
  out << ".SH NAME\nmpeval, mpeval\\-mpi \\- evaluate multivariate polynomials at many points, exactly\n.SH SYNOPSIS\n";
  for (const Entry& entry : entries) {
    if (entry.command->run) write_synopsis(out, entry);
  }
  out << R"(\fBmpirun \-n\fR \fIK\fR \fBmpeval\-mpi eval\fR [\fIoptions\fR] \fIPOLY POINTS\fR
.br
\fBmpeval \-\-help\fR | \fB\-\-version\fR
.SH DESCRIPTION
.B mpeval
evaluates polynomials over Z/r, GF(p\(hak) and (Z/r)[a]/(m).
It reads polynomials as algebra systems print them, points as tables or lists, and both as NumPy's .npy files.
Standard output holds results only; notes and errors go to standard error.
.PP
.BR mpeval\-mpi ,
where it is installed, shares the points of
.B eval
among MPI ranks, and writes the same bytes.
.SH COMMANDS
)";
  for (const Entry& entry : entries) {
    if (entry.command->run) write_subcommand(out, entry);
  }
  out << R"(.SH ENVIRONMENT
.TP
.B MPEVAL_ISA
Caps the vector level at baseline, avx2 or avx512.
The last may be followed by ,no-vnni and ,no-gfni to do without those extensions.
.TP
.B MPEVAL_PRODUCT
If it is eigen, products of residue matrices run on Eigen.
The option
.B \-\-product
overrides it.
.TP
.B MPEVAL_TUNING
The file that
.B mpeval tune
writes and later runs load, or none for no file.
The default is mpeval/costs.txt in $XDG_CONFIG_HOME, or else in \(ti/.config.
.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
\fB\-\-verify\fR found a difference, or the system failed, as when the disk is full.
.TP
.B 2
The input or the call is wrong or ambiguous.
.TP
.B 3
The input is fine, but the algorithm does not apply, or a limit would be passed.
.SH SEE ALSO
The manual, which describes rings, formats and algorithms, starts at share/doc/mpeval/README.md.
Its pages docs/sweeps.md and docs/reports.md describe
.B mpeval\-sweep
and
.BR mpeval\-report .
)";
}

}  // namespace mpeval::describe
