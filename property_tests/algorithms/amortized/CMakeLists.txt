mpeval_test(amortized_test amortized_test.cpp)
