#include "bench/harness/journal.hpp"

#include <fstream>
#include <iomanip>
#include <utility>

#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

constexpr std::string_view first_line = "mpeval-sweep journal";

bool holds_nothing(const std::filesystem::path& path) {
  std::error_code missing;
  return std::filesystem::is_empty(path, missing) || missing;
}

}  // namespace

Journal::Journal(std::filesystem::path path, std::string conditions)
    : path_(std::move(path)), conditions_(std::move(conditions)) {
  if (holds_nothing(path_)) return;
  std::ifstream file(path_);
  if (std::string line; !std::getline(file, line) || line != first_line || file.eof()) {
    throw InputError(path_.string() + " is not a journal of mpeval-sweep");
  }
  std::streamoff whole = file.tellg();
  std::string origin;
  std::string key;
  std::string rows;
  while (file >> std::quoted(origin) >> std::quoted(key) >> std::quoted(rows) && file.get() == '\n') {
    whole = file.tellg();
    if (origin == conditions_) {
      entries_[key] = rows;
    } else {
      ++foreign_;
    }
  }
  std::filesystem::resize_file(path_, whole);
}

std::optional<std::string> Journal::find(const std::string& key) const {
  const auto entry = entries_.find(key);
  return entry != entries_.end() ? std::optional(entry->second) : std::nullopt;
}

void Journal::add(const std::string& key, const std::string& rows) {
  const bool is_new = holds_nothing(path_);
  std::ofstream file(path_, std::ios::app);
  if (is_new) file << first_line << '\n';
  file << std::quoted(conditions_) << ' ' << std::quoted(key) << ' ' << std::quoted(rows) << '\n';
  file.close();
  if (!file) throw SystemError("cannot write " + path_.string());
  entries_[key] = rows;
}

}  // namespace mpeval::bench
