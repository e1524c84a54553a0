if(KILN_SANITIZE OR KILN_FUZZ)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  # Without the pool each term is a block of its own, whose bounds and lifetime can be checked.
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -DKILN_NO_POOL -UNDEBUG)
  add_link_options(${sanitizers})
endif()
if(KILN_FUZZ)
  # A dictionary guides a parser better than traced comparisons do, and costs far less.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
endif()
