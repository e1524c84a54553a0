add_library(kiln_fuzz_targets STATIC targets.cpp)
target_include_directories(kiln_fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(kiln_fuzz_targets PUBLIC kiln_cli kiln_sources)
kiln_embed(kiln_fuzz_targets fuzzFiles ${CMAKE_CURRENT_SOURCE_DIR}
  ${CMAKE_CURRENT_SOURCE_DIR}/workers.k)
kiln_warnings(kiln_fuzz_targets)

if(KILN_FUZZ)
  add_executable(kiln-fuzz main.cpp)
  target_link_libraries(kiln-fuzz PRIVATE kiln_fuzz_targets)
  target_link_options(kiln-fuzz PRIVATE -fsanitize=fuzzer)
  kiln_warnings(kiln-fuzz)
endif()
