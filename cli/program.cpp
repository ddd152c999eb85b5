#include "cli/program.hpp"

#include <CLI/CLI.hpp>

#include "cli/durations.hpp"
#include "cli/parameters.hpp"
#include "cli/process.hpp"
#include "cli/suggest.hpp"

namespace mpeval::cli {
namespace {

/// What CLI11 yields for a flag without a value.
const std::string bare_flag = "true";

std::string last_name(const Parameter& parameter) { return parameter.names.substr(parameter.names.rfind(',') + 1); }

/// Unknown words and missing parameters are left to run(), which has better messages for them.
void declare(CLI::App& app, const Command& command) {
  app.allow_extras();
  app.footer("Example:\n  " + command.example);
  for (const Parameter& parameter : command.parameters) {
    const std::string help = parameter.help + (parameter.required && parameter.names[0] == '-' ? " (required)" : "");
    if (parameter.value_name.empty()) {
      app.add_flag(parameter.names, help);
    } else {
      app.add_option(parameter.names, help)->type_name(parameter.value_name);
    }
  }
  app.require_subcommand(0, 1);
  for (const Command& part : command.subcommands) declare(*app.add_subcommand(part.name, part.summary), part);
}

void refuse_extras(const CLI::App& app, const Command& command) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  const auto is_option = [](const std::string& word) { return word.size() > 1 && word[0] == '-'; };
  const auto option = std::ranges::find_if(extras, is_option);
  std::vector<std::string> choices;
  if (!command.run && !is_option(extras[0])) {
    for (const Command& part : command.subcommands) choices.push_back(part.name);
    throw InputError("unknown subcommand '" + extras[0] + "'" + suggest(extras[0], choices));
  }
  if (option == extras.end())
    throw InputError("unexpected argument '" + extras[0] + "'; for example: " + command.example);
  if (!command.run) throw InputError("put '" + *option + "' after a subcommand; for example: " + command.example);
  for (const Parameter& parameter : command.parameters) {
    if (is_option(parameter.names)) choices.push_back(last_name(parameter));
  }
  const std::string name = option->substr(0, option->find('='));
  throw InputError("unknown option '" + name + "'" + suggest(name, choices));
}

void run(const CLI::App& app, const Command& command) {
  refuse_extras(app, command);
  for (const Command& part : command.subcommands) {
    if (app.got_subcommand(part.name)) return run(*app.get_subcommand(part.name), part);
  }
  if (!command.run) throw InputError("a subcommand is missing\n" + app.help());
  for (const Parameter& parameter : command.parameters) {
    const std::vector<std::string>& values = app.get_option(last_name(parameter))->results();
    if (!values.empty()) {
      const bool is_bare = parameter.value_name.empty() && (values.back() == bare_flag || values.back() == "{}");
      parameter.set(is_bare ? "" : values.back());
    } else if (parameter.required) {
      throw InputError(last_name(parameter) + " is missing; for example: " + command.example);
    }
  }
  const ProgressWatch watch(terminal_progress());
  command.run();
}

}  // namespace

Command root_command() {
  return {.name = "mpeval",
          .summary = "Evaluates multivariate polynomials at many points, exactly, over finite rings",
          .example = "mpeval eval --ring 'GF(65537)' f.txt points.csv",
          .subcommands = {eval_command(), grid_command(), interpolate_command(), compose_command(), plan_command(),
                          tune_command(), random_command(), algorithms_command()}};
}

void parse_and_run(const Command& root, int argc, char** argv) {
  set_up_process();
  CLI::App app(root.summary, root.name);
  app.set_version_flag("--version", root.name + " " MPEVAL_VERSION);
  declare(app, root);
  try {
    app.parse(argc, argv);
    run(app, root);
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  flush_output();
}

Failure current_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return {reword(error.what(), Caller::command), 2};
  } catch (const LimitError& error) {
    return {reword(error.what(), Caller::command), 3};
  } catch (const std::bad_alloc&) {
    return {out_of_memory, 3};
  } catch (const std::exception& error) {
    return {error.what(), 1};
  }
}

}  // namespace mpeval::cli
