#include "packaging/describe/description.hpp"

#include <map>
#include <sstream>

#include "mpeval/evaluate.hpp"

namespace mpeval::describe {
namespace {

/// The command checks each word, so one that it no longer takes fails the build.
std::vector<std::string> choices_for(const std::string& name, const cli::Parameter& parameter) {
  std::map<std::string, std::vector<std::string>> known{{"--algorithm", {"auto"}},
                                                        {"--elements", {"polynomial", "packed"}},
                                                        {"--first-row", {"point", "header"}},
                                                        {"--nodes", {"all"}},
                                                        {"--one-off", {"chunks", "slices"}},
                                                        {"--verify", {"sample", "all"}},
                                                        {"--product", {"eigen", "integer"}}};
  for (const AlgorithmInfo& entry : algorithms()) known["--algorithm"].push_back(entry.name);
  for (const std::string& choice : known[name]) parameter.set(choice);
  return known[name];
}

Option option_of(const cli::Parameter& parameter) {
  Option option{.value_name = parameter.value_name,
                .help = parameter.help,
                .takes_file = parameter.value_name.starts_with("FILE"),
                .required = parameter.required};
  std::istringstream names(parameter.names);
  for (std::string name; std::getline(names, name, ',');) option.names.push_back(name);
  option.choices = choices_for(option.names.back(), parameter);
  return option;
}

void add_entries(std::vector<Entry>& entries, const cli::Command& command, std::vector<std::string> path) {
  path.push_back(command.name);
  Entry entry{path, &command};
  for (const cli::Parameter& parameter : command.parameters) {
    if (parameter.names.starts_with('-')) {
      entry.options.push_back(option_of(parameter));
    } else {
      entry.arguments.push_back(parameter);
    }
  }
  entry.options.push_back({{"-h", "--help"}, "", "Print the options and an example"});
  if (entries.empty()) entry.options.push_back({{"--version"}, "", "Print the version"});
  entries.push_back(std::move(entry));
  for (const cli::Command& part : command.subcommands) add_entries(entries, part, path);
}

}  // namespace

std::vector<Entry> entries_of(const cli::Command& root) {
  std::vector<Entry> entries;
  add_entries(entries, root, {});
  return entries;
}

std::string join(const std::vector<std::string>& words, const std::string& separator) {
  std::string text;
  for (const std::string& word : words) (text += &word == words.data() ? "" : separator) += word;
  return text;
}

std::string escaped(const std::string& text, const std::string& special, const std::string& escape) {
  std::string result;
  for (const char c : text) (result += special.find(c) == std::string::npos ? "" : escape) += c;
  return result;
}

}  // namespace mpeval::describe
