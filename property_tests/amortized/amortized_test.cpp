#include "property_tests/amortized/algebra_tests.hpp"
#include "property_tests/amortized/evaluator_tests.hpp"
#include "property_tests/amortized/scheme_tests.hpp"
