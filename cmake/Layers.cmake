function(kiln_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${KILN_WERROR}>:-Werror>)
endfunction()

# Makes the library kiln_<name> of the current folder's sources. Its include path holds a link to
# this folder alone, so a layer cannot include a header of a layer that it does not link.
function(kiln_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(kiln_${name} STATIC ${sources})
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
  target_include_directories(kiln_${name} PUBLIC ${root})
  target_link_libraries(kiln_${name} PUBLIC ${ARGN})
  kiln_warnings(kiln_${name})
endfunction()
