find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

# Makes one test program of a folder's sources. Tests keep their assertions, and skip the
# optimiser, which would take longer than they do.
function(kiln_test_program name folder layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE kiln_${layer} GTest::gtest_main ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE -O0 -UNDEBUG)
  target_compile_definitions(${name} PRIVATE KILN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON)
  kiln_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "RC_PARAMS=seed=1;KILN_CACHE=${PROJECT_BINARY_DIR}/test-cache")
endfunction()

foreach(layer rewriter configurations semantics explorer)
  kiln_test_program(${layer}_tests ${PROJECT_SOURCE_DIR}/tests/${layer} ${layer})
  kiln_test_program(${layer}_proptests ${PROJECT_SOURCE_DIR}/proptests/${layer} ${layer}
    ${RAPIDCHECK_LIBRARY})
endforeach()
