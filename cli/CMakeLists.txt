find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

kiln_layer(cli kiln_explorer)
target_link_libraries(kiln_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
file(GLOB assets CONFIGURE_DEPENDS page/assets/*)
kiln_embed(kiln_cli pageAssets ${CMAKE_CURRENT_SOURCE_DIR}/page/assets ${assets})

include(${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake)
kiln_executable(kiln kiln_packages main.cpp)
set_target_properties(kiln PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The same program under K's names.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/compat)
set(compat_names kompile krun kdep)
foreach(name ${compat_names})
  file(CREATE_LINK ../kiln ${PROJECT_BINARY_DIR}/compat/${name} SYMBOLIC)
endforeach()

include(${PROJECT_SOURCE_DIR}/cmake/Install.cmake)
