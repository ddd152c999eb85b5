#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace mpeval::bench {

/// The finished measurements of a run, kept in a file so that a stopped run can go on. Each is filed under the
/// conditions of its run, and a run sees only those of its own.
class Journal {
 public:
  /// Reads the file if it exists, and cuts off an entry that a stop left unfinished.
  /// Throws InputError if the file is something else.
  Journal(std::filesystem::path path, std::string conditions);

  std::optional<std::string> find(const std::string& key) const;
  /// The entry is in the file on return. Throws SystemError if it cannot be written.
  void add(const std::string& key, const std::string& rows);

  size_t size() const { return entries_.size(); }
  /// The number of entries from other conditions.
  size_t foreign() const { return foreign_; }

 private:
  std::filesystem::path path_;
  std::string conditions_;
  std::map<std::string, std::string> entries_;
  size_t foreign_ = 0;
};

}  // namespace mpeval::bench
