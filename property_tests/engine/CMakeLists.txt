mpeval_test(engine_test engine_test.cpp)

set(emulator)
find_program(QEMU qemu-x86_64)
# The sanitizers' shadow memory does not fit in the emulator.
if(QEMU AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  set(emulator ${QEMU} -cpu Nehalem)
endif()
add_test(NAME counts_test
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/counts_test.sh $<TARGET_FILE:engine_test> ${emulator})
