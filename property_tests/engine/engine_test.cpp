#include "property_tests/engine/phase_tests.hpp"
#include "property_tests/engine/planner_tests.hpp"
#include "property_tests/engine/pool_tests.hpp"
#include "property_tests/engine/rewrite_tests.hpp"
