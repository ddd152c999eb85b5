# Writes the files of FOLDER into the source file OUTPUT, so that a program needs none of them where it is installed.
file(GLOB files ${FOLDER}/*.toml)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  file(READ ${file} text)
  string(APPEND entries "      {\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"bench/harness/file/sweep_file.hpp\"

const std::map<std::string, std::string_view>& mpeval::bench::built_in_sweeps() {
  static const std::map<std::string, std::string_view> files{
${entries}  };
  return files;
}
")
