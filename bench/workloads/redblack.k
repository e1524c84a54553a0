// Deep, overlapping patterns: insertion into a red-black tree.
module REDBLACK-SYNTAX
  imports INT-SYNTAX
endmodule

module REDBLACK
  imports REDBLACK-SYNTAX
  imports DOMAINS

  configuration <k> $PGM:Int </k> <output stream="stdout"> .List </output>

  syntax Tree ::= "leaf" | red(Tree, Int, Tree) | black(Tree, Int, Tree)
                | balance(Tree, Int, Tree) [function]
                | put(Tree, Int)           [function]
                | blacken(Tree)            [function]
                | fill(Tree, Int, Int)     [function]
  syntax Int ::= depths(Tree, Int)         [function]

  rule balance(red(red(A, X, B), Y, C), Z, D) => red(black(A, X, B), Y, black(C, Z, D))
  rule balance(red(A, X, red(B, Y, C)), Z, D) => red(black(A, X, B), Y, black(C, Z, D))
  rule balance(A, X, red(red(B, Y, C), Z, D)) => red(black(A, X, B), Y, black(C, Z, D))
  rule balance(A, X, red(B, Y, red(C, Z, D))) => red(black(A, X, B), Y, black(C, Z, D))
  rule balance(A, X, B) => black(A, X, B) [owise]

  rule put(leaf, X) => red(leaf, X, leaf)
  rule put(red(A, Y, B), X) => red(put(A, X), Y, B) requires X <Int Y
  rule put(red(A, Y, B), X) => red(A, Y, put(B, X)) requires X >=Int Y
  rule put(black(A, Y, B), X) => balance(put(A, X), Y, B) requires X <Int Y
  rule put(black(A, Y, B), X) => balance(A, Y, put(B, X)) requires X >=Int Y

  rule blacken(red(A, X, B)) => black(A, X, B)
  rule blacken(T) => T [owise]
  rule fill(T, 0, _) => T
  rule fill(T, N, X) => fill(blacken(put(T, X)), N -Int 1, (X *Int 48271) %Int 2147483647)
    requires N >Int 0
  rule depths(leaf, D) => D
  rule depths(red(A, _, B), D) => depths(A, D +Int 1) +Int depths(B, D +Int 1)
  rule depths(black(A, _, B), D) => depths(A, D +Int 1) +Int depths(B, D +Int 1)

  rule <k> N:Int => .K </k>
       <output>... .List => ListItem(depths(fill(leaf, N, 1), 0)) ListItem("\n") </output>
endmodule
