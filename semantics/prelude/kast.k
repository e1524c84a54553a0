// The notation of rules is part of the parser. Its modules are here so that they can be imported.

module SORT-K endmodule
module SORT-KBOTT endmodule
module ML-SYNTAX endmodule

module BASIC-K
  imports SORT-BOOL

  // The keys of the Map that `initXCell` takes, as in `#token("$PGM", "KConfigVar")`.
  syntax KConfigVar
endmodule

module KAST
  imports BASIC-K
  imports BUILTIN-ID-TOKENS
endmodule

module KSEQ imports KAST endmodule
module KSEQ-SYMBOLIC imports KAST endmodule
module KCELLS imports KAST endmodule
module K-TERM imports KAST endmodule
module K imports KAST endmodule

// The words that rules would take for a label or a variable. A token sort that lists these sorts
// among its productions takes such words too.
module BUILTIN-ID-TOKENS
  syntax #LowerId ::= r"[a-z][a-zA-Z0-9]*" [token, prec(2)]
  syntax #UpperId ::= r"[A-Z][a-zA-Z0-9]*" [token, prec(2)]
endmodule

// Blanks and C's comments, for languages that declare no layout.
module DEFAULT-LAYOUT
  syntax #Layout ::= r"[ \\t\\r\\n]"
                   | r"//[^\\r\\n]*"
                   | r"/\\*([^\\*]|\\*+[^\\*/])*\\*+/"
endmodule

module DEFAULT-CONFIGURATION
  configuration <k> $PGM:K </k>
endmodule

module K-AMBIGUITIES
  syntax {Sort} Sort ::= amb(Sort, Sort) [symbol(amb)]
endmodule

// A term with its file, first line and column, and last line and column.
module K-LOCATIONS
  imports STRING-SYNTAX
  imports INT-SYNTAX

  syntax {Sort} Sort ::= #location(Sort, String, Int, Int, Int, Int) [symbol(#location), format(%3)]
endmodule
