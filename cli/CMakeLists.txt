find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

if(TARGET kiln_explorer)
  kiln_layer(cli kiln_explorer)
else()
  kiln_layer(cli kiln_semantics)
endif()
target_link_libraries(kiln_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

# A bundled language is its folder of specs/, without the programs that exercise it.
file(GLOB_RECURSE bundled CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/*)
list(FILTER bundled EXCLUDE REGEX "/specs/[^/]+/(examples|tests)/")

add_executable(kiln main.cpp)
kiln_embed(kiln bundledFiles ${PROJECT_SOURCE_DIR}/specs ${bundled})
target_compile_definitions(kiln PRIVATE KILN_VERSION="${PROJECT_VERSION}")
target_link_libraries(kiln PRIVATE kiln_cli)
kiln_warnings(kiln)
set_target_properties(kiln PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ENABLE_EXPORTS ON)
install(TARGETS kiln)

# The same program under K's names.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/compat)
foreach(name kompile krun kdep)
  file(CREATE_LINK ../kiln ${PROJECT_BINARY_DIR}/compat/${name} SYMBOLIC)
endforeach()
