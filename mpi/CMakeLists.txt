# Only the C interface is used, and MPI's old C++ bindings would add a library and warnings.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 QUIET COMPONENTS CXX)
if(NOT MPI_FOUND OR NOT TARGET mpeval_commands)
  mpeval_leave_out(MPEVAL_BUILD_MPI "mpeval-mpi needs MPI 3 and the command")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mpeval-mpi ${sources})
mpeval_include_root(mpi root)
target_include_directories(mpeval-mpi PRIVATE ${root})
target_link_libraries(mpeval-mpi PRIVATE mpeval_commands MPI::MPI_CXX)

# Open MPI's settings for tests: any user, more ranks than processors, no network, and no messages of its own.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
    OMPI_MCA_orte_execute_quiet=1 OMPI_MCA_odls_base_sigkill_timeout=0)
set(MPEVAL_MPI_TEST_ENVIRONMENT ${environment} PARENT_SCOPE)

if(MPEVAL_BUILD_TESTS)
  add_test(NAME mpi_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tests/mpi_test.sh ${MPIEXEC_EXECUTABLE}
                                 $<TARGET_FILE:mpeval-mpi> $<TARGET_FILE:mpeval_cli>)
  set_tests_properties(mpi_test PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
endif()
