kiln_layer(rewriter Boost::headers fmt::fmt Threads::Threads ${GMP_LIBRARY} ${CMAKE_DL_LIBS})
