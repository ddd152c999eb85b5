execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/find_python.sh pytest scipy matplotlib
                OUTPUT_VARIABLE python OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT python)
  message(STATUS "No Python has pytest, SciPy and matplotlib, so the tests of plots/ are left out")
  return()
endif()

add_test(NAME plots_tests COMMAND ${python} -B -m pytest -q -p no:cacheprovider plots/tests
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
if(TARGET mpeval-sweep)
  set_tests_properties(plots_tests PROPERTIES
    FIXTURES_REQUIRED smoke_sweeps ENVIRONMENT MPEVAL_SMOKE_SWEEPS=${PROJECT_BINARY_DIR}/bench/smoke)
endif()
