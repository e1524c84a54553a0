kiln_layer(rewriter Boost::headers fmt::fmt Threads::Threads ${MPFR_LIBRARY} ${GMP_LIBRARY} ${CMAKE_DL_LIBS})
target_link_libraries(kiln_rewriter PRIVATE nlohmann_json::nlohmann_json)

# Generated C++ is compiled against these, wherever kiln is installed.
set(native_headers
  native/prologue.hpp native/module.hpp machine/runtime.hpp machine/arithmetic.hpp
  machine/context.hpp collections/axioms.hpp collections/deque.hpp collections/sequence.hpp
  collections/trie.hpp term/compare.hpp term/memory.hpp term/term.hpp)
list(TRANSFORM native_headers PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
kiln_embed(kiln_rewriter nativeHeaders ${PROJECT_SOURCE_DIR} ${native_headers})
