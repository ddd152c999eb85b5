# One translation unit, with the tests of algebra/: the frameworks' headers take longer to compile than the tests do.
mpeval_test(algorithms_test algorithms_test.cpp)
add_test(NAME eigen_products_test COMMAND algorithms_test --gtest_filter=Catalog.Agrees*:Products.Matrices*)
set_tests_properties(eigen_products_test PROPERTIES ENVIRONMENT "MPEVAL_PRODUCT=eigen;RC_PARAMS=seed=3 max_success=25")

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  find_program(QEMU qemu-x86_64)
  # The sanitizers' shadow memory does not fit in the emulator.
  if(QEMU AND NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
    add_test(NAME without_avx_test
             COMMAND ${QEMU} -cpu Nehalem $<TARGET_FILE:algorithms_test> --gtest_filter=Catalog.Agrees*:Arithmetic.*)
    set_tests_properties(without_avx_test PROPERTIES ENVIRONMENT "RC_PARAMS=seed=2 max_success=10")
  endif()
endif()
