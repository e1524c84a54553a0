find_package(GTest REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(rapidcheck_parameters "seed=1")
if(KILN_SANITIZE)
  # A case takes 10 to 50 times as long under the sanitizers.
  set(KILN_SANITIZED_CASES 8 CACHE STRING "Cases for each property, of the usual 100")
  string(APPEND rapidcheck_parameters " max_success=${KILN_SANITIZED_CASES}")
endif()

function(kiln_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "RC_PARAMS=${rapidcheck_parameters};KILN_CACHE=${PROJECT_BINARY_DIR}/test-cache")
endfunction()

set(choices ${PROJECT_SOURCE_DIR}/proptests/rewriter/choices.cpp)
add_library(kiln_choices STATIC EXCLUDE_FROM_ALL ${choices})
target_include_directories(kiln_choices PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(kiln_choices PUBLIC ${RAPIDCHECK_LIBRARY} PRIVATE GTest::gtest)
target_compile_options(kiln_choices PRIVATE -O1)
kiln_warnings(kiln_choices)

add_custom_target(unit_tests)

# Makes one test program of a folder's sources. Tests keep their assertions, and skip the
# optimiser, which would take longer than they do.
function(kiln_test_program name folder layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(REMOVE_ITEM sources ${choices})
  if(NOT sources)
    return()
  endif()
  add_executable(${name} EXCLUDE_FROM_ALL ${sources})
  add_dependencies(unit_tests ${name})
  target_link_libraries(${name} PRIVATE kiln_${layer} GTest::gtest_main ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE -O0 -UNDEBUG)
  target_compile_definitions(${name} PRIVATE KILN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    $<$<BOOL:${KILN_SANITIZE}>:KILN_SANITIZED>)
  set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON)
  kiln_warnings(${name})
  kiln_precompile(${name} <gtest/gtest.h>)
  kiln_test(${name} ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit)
endfunction()

foreach(layer rewriter configurations semantics explorer cli)
  kiln_test_program(${layer}_tests ${PROJECT_SOURCE_DIR}/tests/${layer} ${layer})
  kiln_test_program(${layer}_proptests ${PROJECT_SOURCE_DIR}/proptests/${layer} ${layer}
    kiln_choices)
endforeach()
target_link_libraries(explorer_proptests PRIVATE kiln_generate)
set_tests_properties(explorer_proptests semantics_tests PROPERTIES COST 50)
kiln_test_program(api_tests ${PROJECT_SOURCE_DIR}/tests/api api)
kiln_test_program(fuzz_tests ${PROJECT_SOURCE_DIR}/tests/fuzz fuzz_targets)

if(CMAKE_GENERATOR STREQUAL "Ninja")
  kiln_test(embedded_files_are_dependencies ${CMAKE_MAKE_PROGRAM} -C ${PROJECT_BINARY_DIR}
    -t query cli/packages/kool)
  set_tests_properties(embedded_files_are_dependencies PROPERTIES
    PASS_REGULAR_EXPRESSION "outputs:.*\\.o\n")
endif()

# Command-line tests, and the examples in the manual.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  tests/cli/*.md docs/*.md papers/*.md proptests/*.md specs/*.md)
find_program(CHROMIUM chromium)
if(NOT CHROMIUM)
  message(STATUS "There is no chromium, so pages will not be tested in a browser")
  list(REMOVE_ITEM pages tests/cli/browser.md)
endif()
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(NOT DPKG_SHLIBDEPS)
  message(STATUS "There is no dpkg-dev, so the Debian package will not be tested")
  list(REMOVE_ITEM pages tests/cli/package.md)
endif()
if(NOT TARGET kiln-mpi)
  message(STATUS "There is no MPI, so kiln-mpi will not be built or tested")
  list(REMOVE_ITEM pages tests/cli/ranks.md)
endif()
foreach(page README.md ${pages})
  file(STRINGS ${page} blocks REGEX "^```console$")
  if(blocks)
    kiln_test(${page} Python3::Interpreter scripts/transcripts.py --build ${PROJECT_BINARY_DIR} ${page})
  endif()
endforeach()
if(TEST tests/cli/fetch.md)
  set_tests_properties(tests/cli/fetch.md PROPERTIES COST 100)  # The longest starts first.
endif()

# The programs of the bundled languages.
file(GLOB_RECURSE expectations CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  specs/*.out specs/*.err specs/*.search)
list(TRANSFORM expectations REPLACE "^(specs/[^/]+)/.*" "\\1")
list(REMOVE_DUPLICATES expectations)
foreach(folder ${expectations})
  kiln_test(${folder} kiln test ${folder})
endforeach()
