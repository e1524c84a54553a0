// Truth values, and the equality of terms.

module SORT-BOOL
  syntax Bool [hook(BOOL.Bool)]
endmodule

module BOOL-SYNTAX
  imports SORT-BOOL

  syntax Bool ::= "true" [token] | "false" [token]
endmodule

// A connective evaluates its right side only if its left does not settle the matter.
module BOOL
  imports BOOL-SYNTAX

  syntax Bool
    ::= "notBool" Bool          [hook(BOOL.not), function, symbol(notBool_), group(boolOperation)]
      > Bool "andBool" Bool     [hook(BOOL.and), function, left, symbol(_andBool_), group(boolOperation)]
      | Bool "andThenBool" Bool [hook(BOOL.andThen), function, left, symbol(_andThenBool_), group(boolOperation)]
      | Bool "orBool" Bool      [hook(BOOL.or), function, left, symbol(_orBool_), group(boolOperation)]
      | Bool "orElseBool" Bool  [hook(BOOL.orElse), function, left, symbol(_orElseBool_), group(boolOperation)]
      | Bool "xorBool" Bool     [hook(BOOL.xor), function, left, symbol(_xorBool_), group(boolOperation)]
      | Bool "impliesBool" Bool [hook(BOOL.implies), function, left, symbol(_impliesBool_), group(boolOperation)]
      > left:
        Bool "==Bool" Bool      [hook(BOOL.eq), function, symbol(_==Bool_)]
      | Bool "=/=Bool" Bool     [hook(BOOL.ne), function, symbol(_=/=Bool_)]
endmodule

module BOOL-COMMON imports BOOL endmodule

module K-EQUAL-SYNTAX
  imports BASIC-K
  imports private BOOL

  syntax Bool ::= left:
                  K "==K" K  [hook(KEQUAL.eq), function, symbol(_==K_), group(equalEqualK)]
                | K "=/=K" K [hook(KEQUAL.ne), function, symbol(_=/=K_), group(notEqualEqualK)]
  syntax priority equalEqualK notEqualEqualK > boolOperation

  // Only the chosen branch is evaluated.
  syntax {Sort} Sort ::= "#if" Bool "#then" Sort "#else" Sort "#fi" [hook(KEQUAL.ite), function, symbol(ite)]
endmodule

module K-EQUAL imports K-EQUAL-SYNTAX endmodule
