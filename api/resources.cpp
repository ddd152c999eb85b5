#include <algorithm>
#include <bit>

#include "api/internals.hpp"

#include "api/tuning.hpp"

namespace mpeval {

Settings resolve(const Options& options) {
  constexpr unsigned most_threads = 4096;
  if (options.threads > most_threads)
    throw InputError("Options::threads must be at most " + std::to_string(most_threads));
  if (options.block_size != 0 && !std::has_single_bit(options.block_size)) {
    throw InputError("Options::block_size must be a power of two, and " + std::to_string(options.block_size) +
                     " is none");
  }
  load_tuning(warning_handler(options));
  Settings settings;
  settings.isa = {choose_isa(options.isa), choose_product(options.product)};
  settings.threads = options.threads != 0 ? options.threads : default_threads();
  settings.memory = options.memory != 0 ? options.memory : default_memory();
  settings.memory_with_points = std::max(settings.memory, default_memory());
  settings.block_size = options.block_size;
  settings.depth = options.depth;
  settings.one_off = options.one_off;
  return settings;
}

Request make_request(const Options& options, Reuse reuse) {
  Request request{options, resolve(options)};
  request.settings.reuse = reuse;
  return request;
}

std::uint64_t reading_memory(const ReadOptions& options) {
  return options.memory != 0 ? options.memory : default_memory();
}

ReadContext read_context(const Ring& ring, const ReadOptions& options) {
  return {Internals::codec(ring),
          options.elements,
          reading_memory(options),
          options.on_note,
          warning_handler(options),
          options.first_row,
          options.threads != 0 ? options.threads : default_threads()};
}

void check_room(const Ring& ring, double elements, const std::string& what) {
  const double bytes = elements * Internals::core(ring).element_bytes();
  if (bytes <= default_memory()) return;
  throw LimitError(what + " need at least " + describe_bytes(bytes) + " of memory, and the limit is " +
                   describe_bytes(default_memory()));
}

}  // namespace mpeval
