option(MPEVAL_BUILD_FUZZERS "Build a libFuzzer program for each parser; needs Clang" OFF)

# Compiled in every build, so that the fuzzers cannot rot. The formats test replays their findings.
add_library(mpeval_fuzz_targets OBJECT targets.cpp)
target_link_libraries(mpeval_fuzz_targets PRIVATE mpeval_internals)
add_library(mpeval_fuzz_entry OBJECT entry.cpp)
target_link_libraries(mpeval_fuzz_entry PRIVATE mpeval_internals)

if(MPEVAL_BUILD_FUZZERS)
  foreach(instrumented IN ITEMS mpeval_core mpeval_system mpeval_algebra_expansion mpeval_formats mpeval_api
                                 mpeval_fuzz_targets)
    target_compile_options(${instrumented} PRIVATE -fsanitize=fuzzer-no-link,address,undefined
                           -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  endforeach()
  set_property(TARGET mpeval APPEND PROPERTY INTERFACE_LINK_OPTIONS -fsanitize=address,undefined)
  add_custom_target(fuzzers)
  foreach(parser IN ITEMS ring polynomial points window nodes npy problem)
    add_executable(fuzz_${parser} entry.cpp)
    target_compile_definitions(fuzz_${parser} PRIVATE MPEVAL_FUZZ_TARGET=${parser})
    target_link_libraries(fuzz_${parser} PRIVATE mpeval_fuzz_targets mpeval_internals)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${parser})
  endforeach()
endif()
