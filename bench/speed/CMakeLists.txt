add_executable(mpeval-speed best_peer.cpp command_runs.cpp jobs.cpp main.cpp)
target_link_libraries(mpeval-speed PRIVATE mpeval_bench nlohmann_json::nlohmann_json)
# The timed code is in the command and in the peers.
target_compile_options(mpeval-speed PRIVATE -O0)

if(MPEVAL_BUILD_TESTS)
  add_test(NAME speed_smoke COMMAND mpeval-speed $<TARGET_FILE:mpeval_cli> --tiny --variations)
endif()
