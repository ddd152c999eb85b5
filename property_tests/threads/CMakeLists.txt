# It sees the public API alone, so that the `threads` preset need build little but the library.
add_executable(threads_test threads_test.cpp)
target_link_libraries(threads_test PRIVATE mpeval::mpeval GTest::gtest_main)
target_compile_options(threads_test PRIVATE -O0)
add_test(NAME threads_test COMMAND threads_test)
