#include "bench/harness/file/entrants.hpp"

#include <algorithm>

#include "bench/harness/file/claims.hpp"
#include "bench/harness/process.hpp"
#include "cli/suggest.hpp"
#include "engine/catalog.hpp"

namespace mpeval::bench {
namespace {

Names algorithm_names() {
  Names names{"auto"};
  for (const Algorithm* algorithm : all_entries()) names.emplace_back(algorithm->name);
  return names;
}

bool has(const Names& names, const std::string& name) { return std::ranges::count(names, name) != 0; }

void check_placeholders(const Entry& command, const std::vector<Workload>& workloads) {
  const auto mentions = [&](const std::string& placeholder) {
    return std::ranges::any_of(command.members,
                               [&](const Entry& word) { return word.value.find(placeholder) != std::string::npos; });
  };
  const Names known(placeholders.begin(), placeholders.end());
  for (const Entry& word : command.members) {
    // Other braces may be those of a script.
    const std::string tail = word.text().substr(word.value.starts_with('-') ? word.value.find('=') + 1 : 0);
    if (tail.starts_with('{') && tail.find_first_of(" \n}") + 1 == tail.size() && !has(known, tail)) {
      word.fail("there is no placeholder " + tail + cli::suggest(tail, known));
    }
  }
  for (const std::string needed : {"{polynomial}", "{points}", "{values}"}) {
    if (!mentions(needed)) command.fail("the command lacks the placeholder " + needed);
  }
  const auto has_depth = [](const Workload& workload) { return workload.settings.depth.has_value(); };
  if (mentions("{depth}") && !std::ranges::all_of(workloads, has_depth)) command.fail("{depth} needs the key 'depth'");
}

Contender read_outside(const Entry& table, const Sweep& sweep) {
  table.allow({"name", "command", "format", "per_point"});
  OutsideProgram program{.name = plain_name(table.need("name")),
                         .folder = std::filesystem::absolute(sweep.file).parent_path()};
  const Entry& command = table.need("command");
  if (command.kind != Entry::Kind::list) command.fail("command is a list: the program, and then each argument");
  for (const Entry& word : command.items()) program.command.push_back(word.text());
  check_placeholders(command, sweep.workloads);
  if (const std::string fault = why_not_runnable(program.command[0], program.folder); !fault.empty())
    command.fail(fault);

  const Entry* format = table.find("format");
  program.takes_text = format != nullptr && format->one_of({"npy", "text"}) == "text";
  for (const Workload& workload : sweep.workloads) {
    if (!program.takes_text && workload.ring.words() > 1) {
      table.fail(".npy cannot hold the elements of " + workload.ring_text + "; add format = \"text\"");
    }
  }
  const Entry* per_point = table.find("per_point");
  if (per_point != nullptr && per_point->kind != Entry::Kind::truth) per_point->fail("per_point is true or false");
  return {.library = "outside",
          .takes_all_points = per_point == nullptr || per_point->value == "false",
          .program = std::move(program)};
}

void warn_of_unread_options(const Entry& file, Sweep& sweep) {
  const auto warn_unless_read = [&](const char* key, bool UsedOptions::*option) {
    const auto reads = [&](const Contender& entry) { return entry.program || entry.algorithm.options.*option; };
    const Entry* entry = file.find(key);
    if (entry != nullptr && !sweep.adds_planned && std::ranges::none_of(sweep.contenders, reads)) {
      sweep.warnings.push_back(entry->place + ": none of the sweep's algorithms reads " + key);
    }
  };
  warn_unless_read("depth", &UsedOptions::depth);
  warn_unless_read("block_size", &UsedOptions::block_size);
  warn_unless_read("one_off", &UsedOptions::one_off);
}

}  // namespace

Names read_entrants(const Entry& file, Sweep& sweep) {
  Names entrants;
  const auto enter = [&](const Entry& name) {
    if (has(entrants, name.value)) name.fail("'" + name.value + "' takes part twice");
    entrants.push_back(name.value);
  };
  if (file.find("algorithms") == nullptr) entrants.emplace_back("auto");
  for (const Entry& name : file.items_of("algorithms")) {
    if (has(peer_names(), name.text()) && !has(algorithm_names(), name.value))
      name.fail("'" + name.value + "' belongs under the key 'peers'");
    if (name.one_of(algorithm_names()) != "auto") sweep.contenders.push_back({"mpeval", find_algorithm(name.value)});
    enter(name);
  }
  sweep.adds_planned = has(entrants, "auto");
  const bool must_name = std::ranges::any_of(sweep.workloads, &Workload::is_application);
  if (must_name && (sweep.adds_planned || !file.items_of("peers").empty()))
    file.fail("a composition or a factorisation takes algorithms by name, and neither 'auto' nor peers");
  const std::vector<Contender> built = peers();
  for (const Entry& name : file.items_of("peers")) {
    if (const auto peer = std::ranges::find(built, name.one_of(peer_names()), &Contender::name); peer != built.end()) {
      sweep.contenders.push_back(*peer);
    } else {
      sweep.warnings.push_back(name.place + ": " + name.value + " is left out, since mpeval was built without FLINT");
    }
    enter(name);
  }
  for (const Entry& table : file.items_of("outside")) {
    sweep.contenders.push_back(read_outside(table, sweep));
    const Entry& name = table.need("name");
    if (has(algorithm_names(), name.value) || has(peer_names(), name.value)) {
      name.fail("'" + name.value + "' is the name of an algorithm or a peer");
    }
    enter(name);
  }
  if (entrants.empty()) file.need("algorithms").fail("the sweep has no algorithm, peer or outside program");
  warn_of_unread_options(file, sweep);
  return entrants;
}

}  // namespace mpeval::bench
