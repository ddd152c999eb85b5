mpeval_test(grids_test grids_test.cpp)
