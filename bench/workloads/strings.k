// Strings: makes words by slicing and joining, and counts the distinct ones in a set.
module STRINGS-SYNTAX
  imports INT-SYNTAX
endmodule

module STRINGS
  imports STRINGS-SYNTAX
  imports DOMAINS

  configuration <k> $PGM:Int </k> <output stream="stdout"> .List </output>

  syntax String ::= letter(Int)           [function]
                  | word(Int, Int)        [function]
  syntax Int ::= distinct(Set, Int, Int)  [function]

  rule letter(I) => substrString("etaoinsh", I, I +Int 1)
  rule word(_, 0) => ""
  rule word(X, L) => word(X /Int 8, L -Int 1) +String letter(X %Int 8) requires L >Int 0
  rule distinct(S, 0, _) => size(S)
  rule distinct(S, N, X)
    => distinct(S SetItem(word(X, 3 +Int X %Int 5)), N -Int 1, (X *Int 48271) %Int 2147483647)
    requires N >Int 0

  rule <k> N:Int => .K </k>
       <output>... .List => ListItem(distinct(.Set, N, 1)) ListItem("\n") </output>
endmodule
