# Defines mpeval::mpeval. The library is static, so a program also links NTL, GMP and the threads library.
include(CMakeFindDependencyMacro)
find_dependency(Threads)

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(NTL QUIET MODULE)
list(POP_FRONT CMAKE_MODULE_PATH)
if(NOT NTL_FOUND)
  set(mpeval_FOUND FALSE)
  set(mpeval_NOT_FOUND_MESSAGE "mpeval needs NTL and GMP (Debian's libntl-dev), which were not found")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/mpevalTargets.cmake)
