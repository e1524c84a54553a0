// Substitution that captures no variable. A production marked `[binder]` binds the `KVar` that is
// its first argument in its last argument.

module KVAR-SYNTAX
  syntax KVar [token, hook(KVAR.KVar)]
endmodule

module KVAR-SYNTAX-PROGRAM-PARSING
  imports BUILTIN-ID-TOKENS

  syntax KVar ::= #LowerId [token] | #UpperId [token] | r"[A-Za-z_][A-Za-z0-9_]*" [token, prec(1)]
endmodule

module KVAR
  imports KVAR-SYNTAX
  imports private INT-SYNTAX
  imports private STRING-SYNTAX

  syntax KVar ::= String2KVar(String) [hook(STRING.string2token), function]
                | freshKVar(Int)      [hook(STRING.freshToken), function, freshGenerator, private]
endmodule

module KVAR-COMMON imports KVAR endmodule

module SUBSTITUTION
  imports KVAR
  imports private MAP

  // `T[V / X]` puts V for X. A map puts all its values for their keys at once.
  syntax {Sort} Sort ::= Sort "[" KItem "/" KItem "]" [hook(SUBSTITUTION.substOne), function]
  syntax {Sort} Sort ::= Sort "[" Map "]"             [hook(SUBSTITUTION.substMany), function]
endmodule
