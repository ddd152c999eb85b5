mpeval_test(kernels_test kernels_test.cpp)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  # The kernels of a level, for any processor: the compiler's macros for its features are set, but not the features.
  function(mpeval_emulated_kernels level)
    set(target mpeval_emulated_${level})
    add_library(${target} OBJECT emulated.cpp)
    target_link_libraries(${target} PRIVATE mpeval_internals)
    target_compile_definitions(${target} PRIVATE MPEVAL_EMULATED MPEVAL_LEVEL=emulated_${level} ${ARGN})
    target_compile_options(${target} PRIVATE -O0 -fno-fast-math -ffp-contract=off -Wno-psabi)
    target_link_libraries(kernels_test PRIVATE ${target})
  endfunction()
  mpeval_emulated_kernels(avx2 __AVX2__ __FMA__ __PCLMUL__)
  mpeval_emulated_kernels(avx512 __AVX2__ __FMA__ __PCLMUL__ __AVX512F__ __AVX512DQ__ __GFNI__)

  add_test(NAME kernel_symbols_test
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/kernel_symbols_test.sh ${CMAKE_NM}
                   $<TARGET_OBJECTS:mpeval_kernels_avx2> $<TARGET_OBJECTS:mpeval_kernels_avx512>
           COMMAND_EXPAND_LISTS)
endif()
