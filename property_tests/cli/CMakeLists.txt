if(TARGET mpeval_cli)
  add_test(NAME command_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/command_test.sh $<TARGET_FILE:mpeval_cli>)
  add_test(NAME samples_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/samples_test.sh $<TARGET_FILE:mpeval_cli>
                                     ${PROJECT_SOURCE_DIR}/property_tests/formats/samples)
  add_test(NAME tune_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tune_test.sh $<TARGET_FILE:mpeval_cli>)
  add_test(NAME singular_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/singular_test.sh $<TARGET_FILE:mpeval_cli>)
  add_test(NAME pari_test COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/pari_test.sh $<TARGET_FILE:mpeval_cli>)
  set_tests_properties(pari_test singular_test PROPERTIES SKIP_RETURN_CODE 77)
endif()
