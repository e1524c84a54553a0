file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB generation CONFIGURE_DEPENDS generate/*.cpp)
list(REMOVE_ITEM sources ${generation})
kiln_part_of_layer(kiln_explorer explorer "${sources}" kiln_semantics)
# Apart from the rest, so that the installed library does not need RapidCheck.
kiln_part_of_layer(kiln_generate explorer "${generation}" kiln_explorer ${RAPIDCHECK_LIBRARY})
