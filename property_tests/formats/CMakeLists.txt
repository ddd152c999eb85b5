# One translation unit, since each that includes GoogleTest costs more to compile and lint than all its tests.
mpeval_test(formats_test formats_test.cpp)
target_link_libraries(formats_test PRIVATE mpeval_fuzz_targets)
