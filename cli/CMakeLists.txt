find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

kiln_layer(cli kiln_explorer)
target_link_libraries(kiln_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
file(GLOB assets CONFIGURE_DEPENDS page/assets/*)
kiln_embed(kiln_cli pageAssets ${CMAKE_CURRENT_SOURCE_DIR}/page/assets ${assets})

include(${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake)
kiln_executable(kiln kiln_packages main.cpp)
set_target_properties(kiln PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(KILN_MPI "Build kiln-mpi, if MPI is found" ON)
if(KILN_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(KILN_MPI AND MPI_CXX_FOUND)
  kiln_executable(kiln-mpi kiln_packages mpi/main.cpp)
  target_link_libraries(kiln-mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(kiln-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# The same program under K's names.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/compat)
set(compat_names kompile krun kdep)
foreach(name ${compat_names})
  file(CREATE_LINK ../kiln ${PROJECT_BINARY_DIR}/compat/${name} SYMBOLIC)
endforeach()

include(${PROJECT_SOURCE_DIR}/cmake/Install.cmake)
