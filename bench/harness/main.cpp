#include "mpeval/sweep.hpp"

int main(int argc, char** argv) { return mpeval::run_sweeps(argc, argv); }
