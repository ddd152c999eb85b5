mpeval_test(engine_test engine_test.cpp)
