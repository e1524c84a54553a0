kiln_layer(explorer kiln_semantics)
