# mpeval_optional_part(NAME HELP) declares an option that is ON, OFF or AUTO. AUTO builds the part if what it needs is
# found, and is the default unless mpeval is a subproject.
function(mpeval_optional_part name help)
  if(PROJECT_IS_TOP_LEVEL)
    set(default AUTO)
  else()
    set(default OFF)
  endif()
  if(NOT DEFINED ${name})
    set(${name} ${default} CACHE STRING "${help}: ON, OFF or AUTO")
    set_property(CACHE ${name} PROPERTY STRINGS ON OFF AUTO)
  endif()
endfunction()

# Says that something is missing, which is an error if the part was asked for.
function(mpeval_leave_out name reason)
  if(${name} STREQUAL AUTO)
    message(STATUS "${reason}. Going on without")
  else()
    message(FATAL_ERROR "${reason}. Install what is missing, or set ${name} to AUTO or OFF")
  endif()
endfunction()

# mpeval_find_python(RESULT MODULE...) finds the first interpreter that has all the modules, or gives an empty string.
function(mpeval_find_python result)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/find_python.sh ${ARGN}
                  OUTPUT_VARIABLE python OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${result} "${python}" PARENT_SCOPE)
endfunction()
