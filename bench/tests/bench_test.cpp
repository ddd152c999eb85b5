#include "bench/tests/file_tests.hpp"
#include "bench/tests/peers_tests.hpp"
#include "bench/tests/record_tests.hpp"
#include "bench/tests/timing_tests.hpp"
