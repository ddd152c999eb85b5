#pragma once

#include <cstdint>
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
/// A device, a pipe or a descriptor is written directly; see Destination.
void write_file(const std::filesystem::path& file, const std::function<void(const Sink&)>& produce);

/// Takes bytes and their offset, from any number of threads.
using PlacedSink = std::function<void(std::uint64_t, std::string_view)>;

/// As write_file(), for `size` bytes in any order. Returns false, without calling `produce`, where the file could not
/// wait without a name: `produce` may take long, and a named draft has to delay signals.
bool write_file_in_any_order(const std::filesystem::path& file, std::uint64_t size,
                             const std::function<void(const PlacedSink&)>& produce);

/// Writes into the file itself, which is created if need be.
void write_part_of_file(const std::filesystem::path& file, const std::function<void(const PlacedSink&)>& produce);

/// Throws InputError if the file could not be created or replaced.
void check_writable(const std::filesystem::path& file);

}  // namespace mpeval
