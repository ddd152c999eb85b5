# The files of simd/ are compiled once per vector level, and always optimised: a standard function that was not inlined
# would be emitted with one level's instructions, and might be the copy that the linker keeps for all.
function(mpeval_kernels level)
  set(target mpeval_kernels_${level})
  file(GLOB sources CONFIGURE_DEPENDS simd/*.cpp)
  add_library(${target} OBJECT ${sources})
  mpeval_include_root(algebra/kernels algebra_root)
  mpeval_include_root(core core_root)
  target_include_directories(${target} PRIVATE ${algebra_root} ${core_root})
  target_link_libraries(${target} PRIVATE Eigen3::Eigen)
  target_compile_definitions(${target} PRIVATE MPEVAL_LEVEL=${level} Eigen=mpeval_eigen_${level} EIGEN_NO_DEBUG
                             EIGEN_DONT_PARALLELIZE EIGEN_STACK_ALLOCATION_LIMIT=524288)
  # Reductions in floating point rely on each operation being rounded as written.
  target_compile_options(${target} PRIVATE -O3 -fno-fast-math -ffp-contract=off ${ARGN})
  # These checks of pointers take minutes to compile within Eigen, and AddressSanitizer still checks each access.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Sanitize>:-fno-sanitize=null,object-size,pointer-overflow>)
  target_sources(mpeval PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

# A butterfly is a long chain of dependent steps. GCC interleaves neighbouring ones only when asked.
set_source_files_properties(simd/transforms.cpp PROPERTIES COMPILE_OPTIONS
    "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")

mpeval_kernels(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  mpeval_kernels(avx2 -mavx2 -mfma -mpclmul)
  # GCC 12 warns falsely of uninitialised values in the AVX-512 intrinsics that Eigen calls.
  mpeval_kernels(avx512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mpclmul -mprefer-vector-width=512
                 $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  # Checking Eigen's wider packets for undefined behaviour would take minutes to compile. Our own code in this
  # file is still checked, at the baseline and in the tests' emulated kernels.
  set(is_wide "$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,mpeval_kernels_baseline>>")
  set_source_files_properties(simd/matrices.cpp PROPERTIES COMPILE_OPTIONS
      "$<$<AND:$<CONFIG:Sanitize>,${is_wide}>:-fno-sanitize=undefined>")
  set_source_files_properties(simd/binary.cpp PROPERTIES COMPILE_OPTIONS
      "$<$<STREQUAL:$<TARGET_PROPERTY:NAME>,mpeval_kernels_avx512>:-mgfni;-mvpclmulqdq>")
endif()
