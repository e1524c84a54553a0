kiln_layer(explorer kiln_semantics ${RAPIDCHECK_LIBRARY})
