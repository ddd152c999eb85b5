mpeval_test(bgkm_test bgkm_test.cpp)
