find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

set(MPEVAL_RC_PARAMS "seed=1" CACHE STRING "RapidCheck's parameters under ctest, such as 'seed=7 max_success=1000'")

add_library(mpeval_generators STATIC generators.cpp)
target_link_libraries(mpeval_generators PUBLIC mpeval_internals rapidcheck)
target_compile_options(mpeval_generators PRIVATE -O1)

# mpeval_test(NAME SOURCE...) builds a GoogleTest and RapidCheck program, and has ctest run it with a fixed seed.
function(mpeval_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE mpeval_generators GTest::gtest_main)
  # Tests spend their time in the library, and optimising RapidCheck's templates would double the build.
  target_compile_options(${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=${MPEVAL_RC_PARAMS}")
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt algorithms/*/CMakeLists.txt)
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
