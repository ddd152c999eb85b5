#include <ostream>

#include "packaging/describe/description.hpp"

namespace mpeval::describe {
namespace {

std::vector<std::string> subcommand_names(const Entry& entry) {
  std::vector<std::string> names;
  for (const cli::Command& part : entry.command->subcommands) names.push_back(part.name);
  return names;
}

std::string double_quoted(const std::string& text, const std::string& special = "\\\"$`") {
  return '"' + escaped(text, special) + '"';
}

void write_bash_cases(std::ostream& out, const Entry& entry) {
  std::vector<std::string> names;
  for (const Option& option : entry.options) {
    names.push_back(option.names.back());
    std::vector<std::string> patterns;
    for (const std::string& name : option.names) {
      patterns.push_back(double_quoted(join(entry.path) + ' ' + name + '='));
      if (!option.value_name.empty()) patterns.push_back(double_quoted(join(entry.path) + ' ' + name));
    }
    out << "    " << join(patterns, " | ") << ") words='" << join(option.choices) << "' files=" << option.takes_file
        << " ;;\n";
  }
  out << "    " << double_quoted(join(entry.path) + " -") << ") words='" << join(names) << "' ;;\n";
}

std::string zsh_specification(const Option& option, const std::string& name) {
  const bool is_flag = option.value_name.empty();
  std::string text = '(' + join(option.names) + ')' + name;
  text += is_flag ? (option.choices.empty() ? "" : "=-") : name.size() > 2 ? "=" : "+";
  text += '[' + escaped(option.help, "[]:") + ']';
  if (is_flag && option.choices.empty()) return text;
  text += is_flag ? "::value:" : ':' + option.value_name + ':';
  if (option.choices.empty()) return text + (option.takes_file ? "_files" : " ");
  return text + "{compadd " + join(option.choices) + (option.takes_file ? "; _files}" : "}");
}

}  // namespace

void write_bash_completion(std::ostream& out, const std::vector<Entry>& entries) {
  std::vector<std::string> paths;
  paths.reserve(entries.size());
  for (const Entry& entry : entries) paths.push_back(double_quoted(join(entry.path)));
  out << R"(# shellcheck shell=bash
_mpeval() {
  local current=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} path=mpeval word words='' files=0
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$path $word" in
      )"
      << join(paths, " | ") << R"() path+=" $word" ;;
    esac
  done
  # Bash makes three words of --option=value.
  if [[ $current == = ]]; then
    before+='=' current=''
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}=
  elif [[ $current == -* ]]; then
    before=-
  elif [[ $before == - ]]; then
    before=''
  fi
  case "$path $before" in
)";
  for (const Entry& entry : entries) write_bash_cases(out, entry);
  // The first pattern that matches counts, so a subcommand goes before its parent.
  for (size_t i = entries.size(); i-- > 0;) {
    out << "    " << double_quoted(join(entries[i].path) + ' ') << "*) words='" << join(subcommand_names(entries[i]))
        << "' files=" << !entries[i].arguments.empty() << " ;;\n";
  }
  out << R"(  esac
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$current"
    if ((files)); then compgen -f -- "$current"; fi
  )
  if ((files)); then compopt -o filenames 2>/dev/null; fi
  return 0
}
complete -F _mpeval mpeval
)";
}

void write_zsh_completion(std::ostream& out, const std::vector<Entry>& entries) {
  out << "#compdef mpeval\n";
  for (const Entry& entry : entries) {
    const std::string function = "__" + join(entry.path, "_");
    out << '\n' << function << "() {\n  local context state state_descr line\n  local -A opt_args\n  _arguments -S";
    for (const Option& option : entry.options) {
      for (const std::string& name : option.names) out << " \\\n    " << double_quoted(zsh_specification(option, name));
    }
    for (const cli::Parameter& argument : entry.arguments) out << " \\\n    ':" << argument.names << ":_files'";
    if (entry.command->run) {
      out << "\n}\n";
      continue;
    }
    out << " \\\n    ':subcommand:->name' '*:: :->rest' && return\n  local -a parts=(";
    for (const cli::Command& part : entry.command->subcommands) {
      out << "\n    " << double_quoted(part.name + ':' + part.summary);
    }
    out << "\n  )\n  case $state in\n    name) _describe subcommand parts ;;\n    rest) _call_function - " << function
        << "_$words[1] ;;\n  esac\n}\n";
  }
  out << "\n__mpeval \"$@\"\n";
}

void write_fish_completion(std::ostream& out, const std::vector<Entry>& entries) {
  const auto describe = [](const std::string& text) { return " -d " + double_quoted(text, "\\\"$") + '\n'; };
  for (const Entry& entry : entries) {
    std::vector<std::string> conditions;
    for (size_t i = 1; i < entry.path.size(); ++i) conditions.push_back("__fish_seen_subcommand_from " + entry.path[i]);
    if (!entry.command->run) conditions.push_back("not __fish_seen_subcommand_from " + join(subcommand_names(entry)));
    const std::string start = "complete -c mpeval -n '" + join(conditions, "; and ") + '\'';
    if (entry.arguments.empty()) out << start << " -f\n";
    for (const cli::Command& part : entry.command->subcommands) {
      out << start << " -a " << part.name << describe(part.summary);
    }
    for (const Option& option : entry.options) {
      out << start;
      for (const std::string& name : option.names) {
        out << (name.size() > 2 ? " -l " + name.substr(2) : " -s " + name.substr(1));
      }
      if (!option.value_name.empty()) out << (option.takes_file ? " -r -F" : " -x");
      if (!option.choices.empty()) out << " -a '" << join(option.choices) << '\'';
      out << describe(option.help);
    }
  }
}

}  // namespace mpeval::describe
