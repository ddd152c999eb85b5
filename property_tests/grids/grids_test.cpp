#include "property_tests/grids/axis_tests.hpp"
