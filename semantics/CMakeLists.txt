kiln_layer(semantics kiln_configurations)

file(GLOB_RECURSE prelude CONFIGURE_DEPENDS prelude/*.k prelude/*.md)
kiln_embed(kiln_semantics preludeFiles ${CMAKE_CURRENT_SOURCE_DIR}/prelude ${prelude})
