# Runs the examples of the README and the manual, a test per page.
set(python ${MPEVAL_PYTHON})
if(NOT python)
  mpeval_find_python(python json)
  set(without --without python)
endif()
if(NOT python OR NOT TARGET mpeval_cli)
  message(STATUS "The manual's examples need Python and the command, so their tests are left out")
  return()
endif()
if(NOT TARGET mpeval-mpi)
  list(APPEND without --without mpi)
endif()

string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
set(flags "-std=c++20 ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} -O0")
set(environment
    "CXX=${CMAKE_CXX_COMPILER}" "MPEVAL_SOURCE=${PROJECT_SOURCE_DIR}" "MPEVAL_BUILD=${PROJECT_BINARY_DIR}"
    "MPEVAL_PYTHON=${python}" ${MPEVAL_MPI_TEST_ENVIRONMENT})
set(in_build_tree
    "CXXFLAGS=${flags} '-I${PROJECT_SOURCE_DIR}/include'" "PYTHONPATH=${PROJECT_BINARY_DIR}/python"
    "LDLIBS='$<TARGET_FILE:mpeval>' '${NTL_LIBRARY}' '${GMP_LIBRARY}' -pthread")

function(mpeval_page_test name)
  add_test(NAME manual_${name} COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/run_page.py ${without} ${ARGN})
  set_tests_properties(manual_${name} PROPERTIES ENVIRONMENT "${environment};${in_build_tree}"
                       ENVIRONMENT_MODIFICATION PATH=path_list_prepend:$<TARGET_FILE_DIR:mpeval_cli>)
endfunction()

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page IN LISTS pages)
  get_filename_component(name ${page} NAME_WE)
  if(NOT name STREQUAL installing AND (TARGET mpeval-sweep OR NOT name MATCHES "^(sweeps|reports)$"))
    mpeval_page_test(${name} ${page})
  endif()
endforeach()
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/algorithms/*/README.md)
mpeval_page_test(algorithm_pages ${pages})

add_test(NAME manual_runner COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/runner_test.sh ${python})

# The page on installing works on a whole build. Its slow blocks build the library again, so they run only under
# `ctest -C Packages`.
if(MPEVAL_INSTALL AND PROJECT_IS_TOP_LEVEL)
  set(script bash ${PROJECT_SOURCE_DIR}/packaging/tests/install_test.sh ${without})
  add_test(NAME install_test COMMAND ${script})
  add_test(NAME install_from_git_test COMMAND ${script} --slow CONFIGURATIONS Packages)
  # The cost makes these, the longest tests, start first.
  set_tests_properties(install_test install_from_git_test PROPERTIES COST 100
                       ENVIRONMENT "${environment}" RESOURCE_LOCK package SKIP_RETURN_CODE 77 TIMEOUT 3600)
endif()
