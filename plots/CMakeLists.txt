# `root` is the folder that has plots/, bench/sweeps/ and scripts/: absolute, or relative to the launcher.
function(mpeval_report_launcher root folder)
  configure_file(mpeval-report.in ${folder}/mpeval-report @ONLY
                 FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()
mpeval_report_launcher(${PROJECT_SOURCE_DIR} ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

if(MPEVAL_INSTALL)
  set(data ${CMAKE_INSTALL_DATADIR}/mpeval)
  file(RELATIVE_PATH installed_root ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/mpeval)
  mpeval_report_launcher(${installed_root} ${CMAKE_CURRENT_BINARY_DIR})
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/mpeval-report TYPE BIN)
  install(PROGRAMS ${PROJECT_SOURCE_DIR}/scripts/find_python.sh DESTINATION ${data}/scripts)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/plots DESTINATION ${data}
          FILES_MATCHING PATTERN *.py PATTERN tests EXCLUDE PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/bench/sweeps DESTINATION ${data}/bench FILES_MATCHING PATTERN *.toml)
endif()

if(NOT MPEVAL_BUILD_TESTS)
  return()
endif()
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
