#pragma once

namespace mpeval {

/// The whole of mpeval-sweep, for a program that has registered algorithms of its own. Returns the exit code.
/// It is in the library mpeval::sweep.
int run_sweeps(int argc, char** argv);

}  // namespace mpeval
