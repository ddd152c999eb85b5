# CPack runs this. The package depends on Debian's Python, so its module must have been built for that one.
file(REAL_PATH ${CPACK_MPEVAL_PYTHON} used)
file(REAL_PATH /usr/bin/python3 debians)
if(CPACK_GENERATOR STREQUAL DEB AND NOT (used STREQUAL debians AND CPACK_MPEVAL_PYTHON MATCHES "^(/usr)?/bin/"))
  message(FATAL_ERROR "The Python module was built for ${CPACK_MPEVAL_PYTHON}. For a Debian package, configure with "
                      "-DPython_EXECUTABLE=/usr/bin/python3 or -DMPEVAL_BUILD_PYTHON=OFF")
endif()
