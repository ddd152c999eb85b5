#include "property_tests/algorithms/bgkm/application_tests.hpp"
#include "property_tests/algorithms/bgkm/curve_tests.hpp"
#include "property_tests/algorithms/bgkm/derivative_tests.hpp"
