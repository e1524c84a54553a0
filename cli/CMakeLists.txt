# The library uses these too: bundled languages, native code, and endings put in words.
set(shared explore/story.cpp load/bundled.cpp load/native.cpp process/child.cpp process/files.cpp
  report/console.cpp report/endings.cpp store/package.cpp store/seal.cpp)
kiln_part_of_layer(kiln_cli_shared cli "${shared}" kiln_explorer)
include(${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake)
if(NOT (KILN_COMMAND OR KILN_NATIVE_BUNDLED))
  return()
endif()

find_package(CLI11 REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(REMOVE_ITEM sources ${shared})
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
kiln_part_of_layer(kiln_cli cli "${sources}" kiln_cli_shared kiln_generate)
target_link_libraries(kiln_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
file(GLOB assets CONFIGURE_DEPENDS page/assets/*)
kiln_embed(kiln_cli pageAssets ${CMAKE_CURRENT_SOURCE_DIR}/page/assets ${assets})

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
set(compat_names ${compat_names} PARENT_SCOPE)
foreach(name ${compat_names})
  file(CREATE_LINK ../kiln ${PROJECT_BINARY_DIR}/compat/${name} SYMBOLIC)
endforeach()
