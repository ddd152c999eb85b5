find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Google Benchmark was not found, so the benchmarks are left out")
  return()
endif()
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

option(MPEVAL_WITH_FLINT "Time FLINT beside mpeval if it is installed" ON)
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)

add_library(mpeval_bench STATIC
  harness/budget.cpp harness/contenders.cpp harness/csv.cpp harness/journal.cpp harness/measure.cpp harness/memory.cpp
  harness/provenance.cpp harness/record.cpp harness/sweeps.cpp harness/timing.cpp harness/verify.cpp
  harness/workload.cpp peers/ntl_bitsliced.cpp peers/ntl_bivariate.cpp)
target_link_libraries(mpeval_bench PUBLIC mpeval_internals PRIVATE benchmark::benchmark nlohmann_json::nlohmann_json)

if(MPEVAL_WITH_FLINT AND FLINT_INCLUDE_DIR AND FLINT_LIBRARY)
  target_sources(mpeval_bench PRIVATE peers/flint_direct.cpp peers/flint_fields.cpp peers/flint_grid.cpp
    peers/flint_trees.cpp)
  target_compile_definitions(mpeval_bench PUBLIC MPEVAL_HAVE_FLINT)
  target_include_directories(mpeval_bench SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
  target_link_libraries(mpeval_bench PRIVATE ${FLINT_LIBRARY})
else()
  message(STATUS "Building without FLINT, so NTL is the only peer in the benchmarks")
endif()

set_property(SOURCE harness/provenance.cpp PROPERTY COMPILE_DEFINITIONS
  MPEVAL_VERSION="${PROJECT_VERSION}"
  MPEVAL_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  MPEVAL_BUILD_TYPE="$<CONFIG>"
  MPEVAL_EIGEN_VERSION="${Eigen3_VERSION}"
  MPEVAL_BENCHMARK_VERSION="${benchmark_VERSION}")
# Nothing in these is timed, and optimising their libraries' templates is slow.
set_property(SOURCE harness/journal.cpp harness/main.cpp harness/provenance.cpp harness/sweeps.cpp
             PROPERTY COMPILE_OPTIONS -O0)

add_executable(mpeval-sweep harness/main.cpp)
target_link_libraries(mpeval-sweep PRIVATE mpeval_bench CLI11::CLI11)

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
  add_executable(bench_tests tests/peers_test.cpp tests/record_test.cpp)
  target_link_libraries(bench_tests PRIVATE mpeval_bench GTest::gtest_main)
  target_compile_options(bench_tests PRIVATE -O0)
  add_test(NAME bench_tests COMMAND bench_tests)
  add_test(NAME sweep_smoke COMMAND mpeval-sweep ${CMAKE_CURRENT_BINARY_DIR}/smoke --budget smoke)
  set_tests_properties(sweep_smoke PROPERTIES FIXTURES_SETUP smoke_sweeps)
endif()
