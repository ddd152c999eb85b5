mpeval_test(grids_test grids_test.cpp)

if(TARGET mpeval_cli)
  add_test(NAME grids_manual_test
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.sh $<TARGET_FILE_DIR:mpeval_cli>
                   ${PROJECT_SOURCE_DIR}/docs/grids.md)
endif()
