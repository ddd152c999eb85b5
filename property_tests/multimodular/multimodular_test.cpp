#include "property_tests/multimodular/method_tests.hpp"
#include "property_tests/multimodular/part_tests.hpp"
