#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string_view>

namespace mpeval {

/// Takes output a piece at a time, and throws SystemError if it cannot.
using Sink = std::function<void(std::string_view)>;

/// Writers hand a sink pieces of about this many bytes.
inline constexpr size_t output_chunk = size_t{1} << 17;

Sink stream_sink(std::ostream& out);

/// Gives the file all that `produce` writes. If that throws, or a signal ends the process, the file stays as it was.
/// A device or a pipe is written directly.
void write_file(const std::filesystem::path& file, const std::function<void(const Sink&)>& produce);

/// Throws InputError if the file could not be created or replaced.
void check_writable(const std::filesystem::path& file);

}  // namespace mpeval
