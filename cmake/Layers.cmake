function(kiln_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${KILN_WERROR}>:-Werror>)
  if(CMAKE_UNITY_BUILD)
    # A source sees the private names of those before it, and GCC takes it for a header.
    target_compile_options(${target} PRIVATE
      -Wno-shadow $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endif()
endfunction()

# The standard headers that most sources include, and any others given, are parsed once a target.
function(kiln_precompile target)
  if(KILN_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <deque> <functional> <map> <memory>
      <optional> <set> <span> <string> <unordered_map> <vector> <fmt/core.h> ${ARGN})
    # They change what GCC inlines, and with that its false alarms about std::string.
    set(alarms array-bounds restrict stringop-overflow stringop-overread maybe-uninitialized)
    list(TRANSFORM alarms PREPEND -Wno-error=)
    target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:${alarms}>")
  endif()
endfunction()

# Makes the library kiln_<name> of the current folder's sources. Its include path holds a link to
# this folder alone, so a layer cannot include a header of a layer that it does not link.
function(kiln_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  kiln_part_of_layer(kiln_${name} ${name} "${sources}" ${ARGN})
endfunction()

function(kiln_part_of_layer target name sources)
  add_library(${target} STATIC ${sources})
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${root})
  target_link_libraries(${target} PUBLIC ${ARGN})
  kiln_warnings(${target})
  kiln_precompile(${target})
endfunction()
