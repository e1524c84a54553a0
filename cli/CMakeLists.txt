find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

if(TARGET kiln_explorer)
  kiln_layer(cli kiln_explorer)
else()
  kiln_layer(cli kiln_semantics)
endif()
target_link_libraries(kiln_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

include(${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake)
kiln_executable(kiln kiln_packages main.cpp)
set_target_properties(kiln PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS kiln)

# The same program under K's names.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/compat)
foreach(name kompile krun kdep)
  file(CREATE_LINK ../kiln ${PROJECT_BINARY_DIR}/compat/${name} SYMBOLIC)
endforeach()
