#include "property_tests/algorithms/multimodular/choice_tests.hpp"
#include "property_tests/algorithms/multimodular/method_tests.hpp"
#include "property_tests/algorithms/multimodular/part_tests.hpp"
