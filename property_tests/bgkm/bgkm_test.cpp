#include "property_tests/bgkm/derivative_tests.hpp"
