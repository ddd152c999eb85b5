#include "mpeval/destination.hpp"

#include <charconv>
#include <string>
#include <system_error>

namespace mpeval {
namespace {

namespace fs = std::filesystem;

/// Linux's limit on the links in one path.
constexpr int most_links = 40;

/// Whether a canonical folder lists the descriptors of some process, or of one of its threads.
bool lists_descriptors(const fs::path& folder) {
  return folder == "/dev/fd" || (folder.native().starts_with("/proc/") && folder.filename() == "fd");
}

std::optional<int> own_descriptor(const fs::path& folder, const std::string& name) {
  std::error_code ignored;
  const std::string process = fs::canonical("/proc/self", ignored).native() + '/';
  if (folder != "/dev/fd" && !folder.native().starts_with(process)) return {};
  int number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return name == std::to_string(number) ? std::optional(number) : std::nullopt;
}

}  // namespace

// Links are followed one at a time, since a descriptor is itself a link, to a file that must not be replaced.
Destination find_destination(const fs::path& file) {
  std::error_code ignored;
  fs::path target = file;
  for (int links = 0; links <= most_links; ++links) {
    const fs::path folder = fs::canonical(target.parent_path() / ".", ignored);
    if (lists_descriptors(folder)) return {.descriptor = own_descriptor(folder, target.filename())};
    if (!fs::is_symlink(target, ignored)) break;
    target = target.parent_path() / fs::read_symlink(target, ignored);
  }
  if (fs::exists(target, ignored) && !fs::is_regular_file(target, ignored)) return {};
  return {.replaced = target};
}

}  // namespace mpeval
