#include "property_tests/algorithms/amortized/algebra_tests.hpp"
#include "property_tests/algorithms/amortized/evaluator_tests.hpp"
#include "property_tests/algorithms/amortized/scheme_tests.hpp"
