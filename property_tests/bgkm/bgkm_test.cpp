#include "property_tests/bgkm/application_tests.hpp"
#include "property_tests/bgkm/curve_tests.hpp"
#include "property_tests/bgkm/derivative_tests.hpp"
