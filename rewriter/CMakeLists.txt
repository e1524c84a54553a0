kiln_layer(rewriter Boost::headers fmt::fmt Threads::Threads ${MPFR_LIBRARY} ${GMP_LIBRARY} ${CMAKE_DL_LIBS})
target_link_libraries(kiln_rewriter PRIVATE nlohmann_json::nlohmann_json)
