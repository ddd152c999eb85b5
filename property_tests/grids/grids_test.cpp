#include "property_tests/grids/axis_tests.hpp"
#include "property_tests/grids/grid_tests.hpp"
#include "property_tests/grids/interface_tests.hpp"
#include "property_tests/grids/newton_tests.hpp"
