# The install rules, but for the Python module's and the report's, and the Debian package.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mpeval)
install(TARGETS mpeval EXPORT mpeval INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/mpeval TYPE INCLUDE REGEX "/(properties|sweep)[.]hpp$" EXCLUDE)
install(EXPORT mpeval NAMESPACE mpeval:: FILE mpevalTargets.cmake DESTINATION ${package_folder})
# Each has a file of targets of its own, so that only the projects that ask for it need its dependencies.
foreach(component IN ITEMS properties sweep)
  if(TARGET mpeval_${component})
    set_target_properties(mpeval_${component} PROPERTIES EXPORT_NAME ${component})
    install(TARGETS mpeval_${component} EXPORT mpeval_${component})
    install(EXPORT mpeval_${component} NAMESPACE mpeval:: DESTINATION ${package_folder})
    install(FILES ${PROJECT_SOURCE_DIR}/include/mpeval/${component}.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mpeval)
  endif()
endforeach()
if(TARGET mpeval_sweep)
  get_target_property(sweep_libraries mpeval_sweep LINK_LIBRARIES)
  if(FLINT_LIBRARY IN_LIST sweep_libraries)
    set(linked_flint ${FLINT_LIBRARY})
  endif()
endif()
# Programs written for one release keep working with the later ones.
write_basic_package_version_file(mpevalConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(mpevalConfig.cmake.in mpevalConfig.cmake @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mpevalConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/mpevalConfigVersion.cmake
              ${PROJECT_SOURCE_DIR}/cmake/FindNTL.cmake DESTINATION ${package_folder})

# The paths in mpeval.pc are relative to itself, so that it stays right wherever the tree is unpacked.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library IN ITEMS ${NTL_LIBRARY} ${GMP_LIBRARY} ${GF2X_LIBRARY})
  get_filename_component(folder ${library} DIRECTORY)
  if(NOT folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
    string(APPEND pc_library_folders " -L${folder}")
  endif()
endforeach()
# Only a static NTL needs gf2x named, and a machine with the shared one often has no libgf2x.so to link.
if(GF2X_LIBRARY)
  set(pc_gf2x " -lgf2x")
elseif(NTL_GF2X_LIB IN_LIST NTL_OPTIONS)
  set(pc_private_gf2x " -lgf2x")
endif()
configure_file(mpeval.pc.in mpeval.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mpeval.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CITATION.cff ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/algorithms ${PROJECT_SOURCE_DIR}/results TYPE DOC
        FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN sweeps EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples TYPE DOC USE_SOURCE_PERMISSIONS
        PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)

# An installed program must still find a FLINT or an NTL that lies outside the system's folders.
foreach(program IN ITEMS mpeval_cli mpeval-mpi mpeval-sweep)
  if(TARGET ${program})
    set_target_properties(${program} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS ${program})
  endif()
endforeach()

if(TARGET mpeval_cli)
  add_executable(mpeval-describe describe/completions.cpp describe/description.cpp describe/main.cpp
                 describe/man_page.cpp)
  mpeval_include_root(packaging root)
  target_include_directories(mpeval-describe PRIVATE ${root})
  target_link_libraries(mpeval-describe PRIVATE mpeval_commands)
  set_target_properties(mpeval-describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_custom_command(OUTPUT mpeval.1 mpeval.bash _mpeval mpeval.fish COMMAND mpeval-describe . DEPENDS mpeval-describe)
  add_custom_target(mpeval_descriptions ALL DEPENDS mpeval.1)

  set(written ${CMAKE_CURRENT_BINARY_DIR})
  install(FILES ${written}/mpeval.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${written}/mpeval.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME mpeval)
  install(FILES ${written}/mpeval.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
  # Debian's zsh looks in another folder under /usr than under any other prefix.
  install(CODE [[
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
      set(zsh_folder vendor-completions)
    endif()]])
  install(FILES ${written}/_mpeval DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder})

  if(MPEVAL_BUILD_TESTS)
    add_test(NAME description_test
             COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tests/description_test.sh $<TARGET_FILE:mpeval_cli> ${written})
  endif()
endif()

if(TARGET mpeval-mpi)
  file(WRITE ${written}/mpeval-mpi.1 ".so man1/mpeval.1\n")
  install(FILES ${written}/mpeval-mpi.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

# All that is installed, without the tests and the tools for tuning.
add_custom_target(mpeval_products)
foreach(product IN ITEMS mpeval mpeval_cli mpeval_descriptions mpeval_python mpeval-mpi mpeval_properties
                         mpeval-sweep)
  if(TARGET ${product})
    add_dependencies(mpeval_products ${product})
  endif()
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  include(Debian.cmake)
endif()
