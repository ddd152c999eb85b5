// mpeval-describe FOLDER writes the man page and the shells' completions there.
#include <filesystem>
#include <fstream>
#include <iostream>

#include "cli/program.hpp"
#include "packaging/describe/description.hpp"

int main(int argc, char** argv) try {
  using namespace mpeval::describe;
  if (argc != 2) throw std::invalid_argument("usage: mpeval-describe FOLDER");
  const mpeval::cli::Command root = mpeval::cli::root_command();
  const std::vector<Entry> entries = entries_of(root);
  for (const auto& [name, write] : {std::pair("mpeval.1", &write_man_page),
                                    {"mpeval.bash", &write_bash_completion},
                                    {"_mpeval", &write_zsh_completion},
                                    {"mpeval.fish", &write_fish_completion}}) {
    std::ofstream out(std::filesystem::path(argv[1]) / name);
    write(out, entries);
    if (!out.flush()) throw std::runtime_error(std::string("cannot write ") + name);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "mpeval-describe: " << error.what() << '\n';
  return 1;
}
