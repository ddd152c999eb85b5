find_package(benchmark QUIET)
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h)
if(NOT benchmark_FOUND OR NOT TOMLPLUSPLUS_INCLUDE_DIR)
  message(STATUS "Google Benchmark or toml++ was not found, so the benchmarks are left out")
  return()
endif()
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

option(MPEVAL_WITH_FLINT "Time FLINT beside mpeval if it is installed" ON)
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)

file(GLOB sweeps CONFIGURE_DEPENDS sweeps/*.toml)
add_custom_command(OUTPUT built_in_sweeps.cpp DEPENDS ${sweeps} EmbedSweeps.cmake
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/sweeps -DOUTPUT=built_in_sweeps.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/EmbedSweeps.cmake)

# The harness with its peers. Programs outside the tree see only run_sweeps().
file(GLOB harness CONFIGURE_DEPENDS harness/*.cpp harness/file/*.cpp)
list(FILTER harness EXCLUDE REGEX /main.cpp$)
list(APPEND harness ${CMAKE_CURRENT_BINARY_DIR}/built_in_sweeps.cpp ${PROJECT_SOURCE_DIR}/cli/suggest.cpp)
add_library(mpeval_sweep STATIC ${harness} peers/ntl_bitsliced.cpp peers/ntl_bivariate.cpp)
target_include_directories(mpeval_sweep PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(mpeval_sweep SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
target_link_libraries(mpeval_sweep PUBLIC mpeval PRIVATE NTL::NTL Threads::Threads benchmark::benchmark ${CMAKE_DL_LIBS}
                      $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Only the peers and the making of inputs are hot, and optimising the header libraries' templates is slow.
list(FILTER harness EXCLUDE REGEX "/(inputs|measure|timing).cpp$")
set_property(SOURCE ${harness} PROPERTY COMPILE_OPTIONS -O0)

add_library(mpeval_bench INTERFACE)
target_link_libraries(mpeval_bench INTERFACE mpeval_sweep mpeval_internals)

if(MPEVAL_WITH_FLINT AND FLINT_INCLUDE_DIR AND FLINT_LIBRARY)
  target_sources(mpeval_sweep PRIVATE peers/flint_direct.cpp peers/flint_fields.cpp peers/flint_grid.cpp
    peers/flint_trees.cpp)
  target_compile_definitions(mpeval_sweep PUBLIC $<BUILD_INTERFACE:MPEVAL_HAVE_FLINT>)
  target_include_directories(mpeval_sweep SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
  target_link_libraries(mpeval_sweep PRIVATE ${FLINT_LIBRARY})
else()
  message(STATUS "Building without FLINT, so NTL is the only peer in the benchmarks")
endif()

set_property(SOURCE harness/command.cpp harness/provenance.cpp PROPERTY COMPILE_DEFINITIONS
  MPEVAL_VERSION="${PROJECT_VERSION}"
  MPEVAL_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  MPEVAL_BUILD_TYPE="$<CONFIG>"
  MPEVAL_EIGEN_VERSION="${Eigen3_VERSION}"
  MPEVAL_BENCHMARK_VERSION="${benchmark_VERSION}")

add_executable(mpeval-sweep harness/main.cpp)
target_link_libraries(mpeval-sweep PRIVATE mpeval_sweep)

add_executable(mpeval-grids tools/grids.cpp)
target_link_libraries(mpeval-grids PRIVATE mpeval_bench)

add_subdirectory(speed)

add_executable(mpeval-planner tools/planner.cpp tools/planner_cases.cpp ${PROJECT_SOURCE_DIR}/cli/process.cpp)
target_link_libraries(mpeval-planner PRIVATE mpeval_internals)
target_compile_options(mpeval-planner PRIVATE -O0)

add_executable(mpeval-products tools/products.cpp)
target_link_libraries(mpeval-products PRIVATE mpeval_bench)

if(MPEVAL_BUILD_TESTS)
  find_package(GTest REQUIRED)
  add_executable(bench_tests tests/bench_test.cpp)
  target_compile_definitions(bench_tests PRIVATE MPEVAL_FORMULAS="${CMAKE_CURRENT_SOURCE_DIR}/tests/formulas.csv")
  target_link_libraries(bench_tests PRIVATE mpeval_bench GTest::gtest_main)
  target_compile_options(bench_tests PRIVATE -O0)
  add_test(NAME bench_tests COMMAND bench_tests)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/find_python.sh pytest numpy scipy matplotlib
                  OUTPUT_VARIABLE python OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(python AND TARGET mpeval_cli)
    get_filename_component(python_folder ${python} DIRECTORY)
    add_test(NAME sweep_command_test
             COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/tests/test_command.py)
    set_tests_properties(sweep_command_test PROPERTIES ENVIRONMENT_MODIFICATION
      "PATH=path_list_prepend:${python_folder};PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  endif()
  add_test(NAME sweep_smoke COMMAND mpeval-sweep ${CMAKE_CURRENT_BINARY_DIR}/smoke --budget smoke)
  set_tests_properties(sweep_smoke PROPERTIES FIXTURES_SETUP smoke_sweeps)
endif()
