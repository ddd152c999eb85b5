# Sets `result` to an include root under which `folder`, and no other, can be included by its path in the source tree.
function(mpeval_include_root folder result)
  string(MAKE_C_IDENTIFIER ${folder} name)
  set(root ${PROJECT_BINARY_DIR}/include_roots/${name})
  get_filename_component(parent ${root}/${folder} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
  set(${result} ${root} PARENT_SCOPE)
endfunction()

# Under MPEVAL_JOIN_SOURCES, compiles the target's files as one, so that their headers are parsed and instantiated once.
function(mpeval_join_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MPEVAL_JOIN_SOURCES} UNITY_BUILD_BATCH_SIZE 0)
  # Beside its neighbours, each of these has a private name that clashes or draws a warning.
  set(apart algebra/rings/digit_extension algebra/univariate/tree_maps algorithms/amortized/division
            algorithms/bgkm/cost api/evaluate formats/cost_file formats/tables/bracket_scanner formats/tables/cells
            formats/tables/delimited_table formats/text/heading)
  list(TRANSFORM apart REPLACE .+ ${PROJECT_SOURCE_DIR}/\\0.cpp)
  set_source_files_properties(${apart} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# mpeval_folder(FOLDER [SUBFOLDERS name...] [USES folder...] [LINKS library...])
#
# Compiles a folder into the library, as the target mpeval_FOLDER. It sees the public headers, itself and the folders
# that it USES, so that any other include fails to build.
function(mpeval_folder folder)
  cmake_parse_arguments(ARG "" "" "SUBFOLDERS;USES;LINKS" ${ARGN})
  string(MAKE_C_IDENTIFIER mpeval_${folder} target)
  add_library(${target} OBJECT)
  foreach(part IN ITEMS . ${ARG_SUBFOLDERS})
    get_filename_component(directory ${PROJECT_SOURCE_DIR}/${folder}/${part} ABSOLUTE)
    file(GLOB sources CONFIGURE_DEPENDS ${directory}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  foreach(visible IN ITEMS ${folder} ${ARG_USES})
    mpeval_include_root(${visible} root)
    target_include_directories(${target} PRIVATE ${root})
  endforeach()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${target} PRIVATE ${ARG_LINKS})
  mpeval_join_sources(${target})
  # Parsing these would take a third of each file's time. The first folder compiles them for all.
  if(folder STREQUAL core)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory>
                              <numeric> <optional> <span> <string> <unordered_map> <variant> <vector>)
  elseif(NOT MPEVAL_BUILD_FUZZERS)
    target_precompile_headers(${target} REUSE_FROM mpeval_core)
  endif()
  target_sources(mpeval PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

# mpeval_layer(CHAIN FOLDER [SUBFOLDERS name...] [LINKS library...])
#
# An mpeval_folder that uses the folders in the list variable CHAIN, and then joins them.
function(mpeval_layer chain folder)
  mpeval_folder(${folder} ${ARGN} USES ${${chain}})
  set(${chain} ${${chain}} ${folder} PARENT_SCOPE)
endfunction()
