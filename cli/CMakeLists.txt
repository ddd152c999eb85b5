find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The command sees the public API and its own folder, and nothing else. All but main() also serves mpeval-mpi and the
# program that writes the man page.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(mpeval_commands STATIC ${sources})
mpeval_join_sources(mpeval_commands)
mpeval_include_root(cli root)
target_include_directories(mpeval_commands PUBLIC ${root})
target_compile_definitions(mpeval_commands PUBLIC MPEVAL_VERSION="${PROJECT_VERSION}")
target_link_libraries(mpeval_commands PUBLIC mpeval PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
# Nothing here is hot, and optimising the two header libraries would triple their build time.
target_compile_options(mpeval_commands PUBLIC -O0)

add_executable(mpeval_cli main.cpp)
set_target_properties(mpeval_cli PROPERTIES OUTPUT_NAME mpeval)
target_link_libraries(mpeval_cli PRIVATE mpeval_commands)
