# The bundled languages, and the executables that carry them.
#
# The build has two stages. A first kiln, kiln-boot, has only the languages' sources. It compiles
# each to a package with native code, and the packages are then built into the real one.

# A bundled language is its folder of specs/, without the programs that exercise it.
file(GLOB_RECURSE bundled CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/*)
list(FILTER bundled EXCLUDE REGEX "/specs/[^/]+/(examples|tests)/")

function(kiln_bundle target)
  add_library(${target} STATIC)
  kiln_embed(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE kiln_rewriter)
endfunction()

# Native code calls back into the executable, and the cache tells builds apart by their id.
function(kiln_executable name packages)
  add_executable(${name} ${ARGN})
  target_compile_definitions(${name} PRIVATE KILN_VERSION="${PROJECT_VERSION}")
  target_link_libraries(${name} PRIVATE kiln_cli kiln_sources ${packages})
  target_link_options(${name} PRIVATE LINKER:--build-id)
  set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON)
  kiln_warnings(${name})
endfunction()

kiln_bundle(kiln_sources bundledFiles ${PROJECT_SOURCE_DIR}/specs ${bundled})

set(folder ${CMAKE_CURRENT_BINARY_DIR}/packages)
set(packages "")
if(KILN_NATIVE_BUNDLED)
  kiln_bundle(kiln_no_packages bundledPackages ${folder})
  kiln_executable(kiln-boot kiln_no_packages main.cpp)
  # Any change relinks kiln-boot, but native code is kept for as long as the kernel stays the same.
  add_custom_command(OUTPUT native.stamp DEPENDS kiln_rewriter
    COMMAND ${CMAKE_COMMAND} -E rm -rf native
    COMMAND ${CMAKE_COMMAND} -E touch native.stamp)
  foreach(file ${bundled})
    # The same rule as in cli/load/bundled.hpp.
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR}/specs ${file})
    get_filename_component(family ${path} DIRECTORY)
    if(path MATCHES "^[^/]+/(${family}(-[^/]*)?)\\.md$")
      set(name ${CMAKE_MATCH_1})
      add_custom_command(OUTPUT ${folder}/${name} DEPENDS kiln-boot native.stamp
        COMMAND ${CMAKE_COMMAND} -E env KILN_CACHE= KILN_CXX=${CMAKE_CXX_COMPILER} $<TARGET_FILE:kiln-boot>
          compile ${name} --native --native-folder native --package ${folder}/${name}
        COMMENT "Compiling the language ${name} to native code" VERBATIM)
      list(APPEND packages ${folder}/${name})
    endif()
  endforeach()
endif()
kiln_bundle(kiln_packages bundledPackages ${folder} ${packages})
