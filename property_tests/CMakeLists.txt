if(MPEVAL_BUILD_TESTS)
  find_package(rapidcheck REQUIRED)
else()
  find_package(rapidcheck QUIET)
  if(NOT rapidcheck_FOUND)
    message(STATUS "RapidCheck was not found, so mpeval::properties is left out")
    return()
  endif()
endif()

# The generators, and the properties of every algorithm. It is installed, for algorithms outside the tree.
add_library(mpeval_properties STATIC algorithm_properties.cpp check_properties.cpp generators.cpp trial.cpp)
target_link_libraries(mpeval_properties PUBLIC mpeval PRIVATE $<BUILD_INTERFACE:mpeval_internals> rapidcheck)
# Tests spend their time in the library, and optimising RapidCheck's templates would double the build.
target_compile_options(mpeval_properties PRIVATE -O0)
set_property(SOURCE generators.cpp PROPERTY COMPILE_OPTIONS -O1)

if(NOT MPEVAL_BUILD_TESTS)
  return()
endif()
find_package(GTest REQUIRED)

set(MPEVAL_RC_PARAMS "seed=1" CACHE STRING "RapidCheck's parameters under ctest, such as 'seed=7 max_success=1000'")

# What every test links. It also compiles the frameworks' headers for all, which needs the same flags as theirs.
add_library(mpeval_testing OBJECT environment.cpp)
target_link_libraries(mpeval_testing PUBLIC mpeval_properties mpeval_internals rapidcheck GTest::gtest_main)
target_compile_options(mpeval_testing PUBLIC -O0 -fPIC)
target_precompile_headers(mpeval_testing PRIVATE <gtest/gtest.h> <rapidcheck.h> <filesystem> <random>)

# No target needs it. It gives the example's files a command, for clang-tidy and editors.
file(GLOB example ${PROJECT_SOURCE_DIR}/examples/own-algorithm/*.cpp)
add_library(mpeval_example OBJECT EXCLUDE_FROM_ALL ${example})
target_link_libraries(mpeval_example PRIVATE mpeval)

# mpeval_test(NAME SOURCE...) builds a GoogleTest and RapidCheck program, and has ctest run it with a fixed seed.
function(mpeval_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE mpeval_testing)
  target_precompile_headers(${name} REUSE_FROM mpeval_testing)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=${MPEVAL_RC_PARAMS}")
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt algorithms/*/CMakeLists.txt)
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
