#include "api/tuning.hpp"

#include <atomic>
#include <cstdlib>

#include "engine/measure_costs.hpp"
#include "formats/cost_file.hpp"
#include "formats/place.hpp"
#include "formats/text_window.hpp"
#include "mpeval/errors.hpp"
#include "mpeval/tune.hpp"
#include "system/output.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;

fs::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Empty if there is none.
fs::path tuning_file() {
  if (const fs::path named = from_environment("MPEVAL_TUNING"); !named.empty())
    return named == "none" ? fs::path() : named;
  fs::path folder = from_environment("XDG_CONFIG_HOME");
  // The XDG convention ignores a relative path.
  if (!folder.is_absolute()) folder = from_environment("HOME") / ".config";
  return folder.is_absolute() ? folder / "mpeval" / "costs.txt" : fs::path();
}

CostTable read_costs(const fs::path& file) {
  constexpr size_t most_bytes = 1 << 16;
  const Place place{file.native()};
  std::error_code error;
  // This fails for a pipe too, which could make every run wait.
  const std::uintmax_t size = fs::file_size(file, error);
  if (error) place.fail(fs::exists(file, error) ? "this is not a regular file" : "there is no such file");
  if (size > most_bytes) place.fail("this is too long to be a table of costs");
  Input input = Input::open(file == "-" ? "./-" : file);
  return parse_costs(TextWindow(input, too_many).take_all(), place.file);
}

struct Tuning {
  CostTable table{};
  std::optional<fs::path> source;
  std::string warning;
  std::atomic<bool> has_warned = false;

  Tuning() {
    const fs::path file = tuning_file();
    const bool is_named = !from_environment("MPEVAL_TUNING").empty();
    if (std::error_code ignored; file.empty() || (!is_named && !fs::exists(file, ignored))) return;
    try {
      table = read_costs(file);
      source = file;
      use_costs(table);
    } catch (const Error& damage) {
      warning = std::string(damage.what()) + "; using the built-in costs until `mpeval tune` writes the file anew";
    }
  }
};

Tuning& tuning() {
  // It is never destroyed, since threads may still be estimating while the process exits.
  static auto* const loaded = new Tuning;
  return *loaded;
}

}  // namespace

void load_tuning(const NoteHandler& on_warning) {
  Tuning& loaded = tuning();
  if (on_warning && !loaded.warning.empty() && !loaded.has_warned.exchange(true)) on_warning(loaded.warning);
}

std::optional<fs::path> tuning_in_use() { return tuning().source; }

fs::path tune(const fs::path& file) {
  fs::path target = file.empty() ? tuning_file() : file;
  if (target.empty())
    throw InputError("there is no tuning file, since MPEVAL_TUNING is none or HOME is not set; name a file to write");
  // If this fails, the check says why the file cannot be written.
  if (std::error_code ignored; file.empty()) fs::create_directories(target.parent_path(), ignored);
  check_writable(target);
  const std::string text = format_costs(measure_costs());
  try {
    parse_costs(text, "");
  } catch (const InputError& fault) {
    // Later runs would refuse the file.
    throw SystemError(std::string("the measurement failed: ") + fault.what());
  }
  write_file(target, [&](const Sink& sink) { sink(text); });
  return target;
}

}  // namespace mpeval
