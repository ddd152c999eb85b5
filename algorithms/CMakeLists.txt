# Each subfolder is one algorithm, and cannot include another.
file(GLOB readmes CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/*/README.md)
foreach(readme IN LISTS readmes)
  get_filename_component(folder ${readme} DIRECTORY)
  mpeval_folder(${folder} USES core system algebra LINKS NTL::NTL)
endforeach()
