cmake_minimum_required(VERSION 3.22)
project(mpeval VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact multipoint evaluation of multivariate polynomials over finite rings")

option(MPEVAL_BUILD_CLI "Build the mpeval command" ${PROJECT_IS_TOP_LEVEL})
option(MPEVAL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MPEVAL_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(MPEVAL_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${MPEVAL_WERROR}>:-Werror>)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(Threads REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(NTL REQUIRED)
include(Folders)

add_library(mpeval STATIC)
add_library(mpeval::mpeval ALIAS mpeval)
target_compile_features(mpeval PUBLIC cxx_std_20)
target_include_directories(mpeval PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(mpeval PRIVATE NTL::NTL Threads::Threads)

# Tests and benchmarks may include any folder.
add_library(mpeval_internals INTERFACE)
target_include_directories(mpeval_internals INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(mpeval_internals INTERFACE mpeval NTL::NTL Threads::Threads)

mpeval_folder(core)
add_subdirectory(algebra)
mpeval_folder(reference USES core LINKS NTL::NTL)
add_subdirectory(algorithms)

if(MPEVAL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(property_tests)
endif()
