#pragma once

#include "engine/planner.hpp"

namespace mpeval {

/// Tells Options::on_note of each option that is set, and that the algorithm of this name does not use.
void note_ignored_options(const Options& options, std::string_view algorithm, UsedOptions used);

/// Tells it if the planner's choice would be much faster with the memory that the process may use.
void note_costly_limit(const Options& options, const Planner& planner, const Schedule& chosen);

}  // namespace mpeval
