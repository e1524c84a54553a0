# kiln_embed(<target> <function> <base folder> <file>...) builds files into a target and defines
# `std::span<const kiln::EmbeddedFile> kiln::<function>()`, with paths relative to the base folder.
function(kiln_embed target function base)
  set(assembly "")
  set(declarations "")
  set(entries "")
  set(index 0)
  foreach(file ${ARGN})
    file(RELATIVE_PATH name ${base} ${file})
    set(label kiln_${function}_${index})
    string(APPEND assembly "${label}: .incbin \"${file}\"\n${label}_end:\n")
    string(APPEND declarations "extern \"C\" const char ${label}[], ${label}_end[];\n")
    string(APPEND entries "      {\"${name}\", {${label}, ${label}_end}},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${target}_${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include <vector>
#include "rewriter/system/embedded_file.hpp"
asm(R"(.pushsection .rodata
@assembly@.popsection)");
@declarations@
namespace kiln {
std::span<const EmbeddedFile> @function@() {
  static const std::vector<EmbeddedFile> files = {
@entries@  };
  return files;
}
}  // namespace kiln
]])
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${ARGN}")
  # A compiler cache may not see what `.incbin` reads, and would give the files' old text. A
  # unity build would drop the dependency on them.
  set(objects ${target}_${function})
  add_library(${objects} OBJECT ${source})
  set_target_properties(${objects} PROPERTIES CXX_COMPILER_LAUNCHER "" UNITY_BUILD OFF)
  target_include_directories(${objects} PRIVATE ${PROJECT_SOURCE_DIR})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
endfunction()
