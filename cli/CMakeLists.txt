find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The command sees the public API and its own folder, and nothing else.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mpeval_cli ${sources})
set_target_properties(mpeval_cli PROPERTIES OUTPUT_NAME mpeval)
mpeval_include_root(cli root)
target_include_directories(mpeval_cli PRIVATE ${root})
target_compile_definitions(mpeval_cli PRIVATE MPEVAL_VERSION="${PROJECT_VERSION}")
target_link_libraries(mpeval_cli PRIVATE mpeval CLI11::CLI11 nlohmann_json::nlohmann_json)
# Nothing here is hot, and optimising the two header libraries would triple their build time.
target_compile_options(mpeval_cli PRIVATE -O0)
