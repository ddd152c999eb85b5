mpeval_test(api_test api_test.cpp)
