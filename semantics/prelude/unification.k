// Symbolic variables have no implementation. A call is an error that names the hook.

module UNIFICATION
  imports SET
  imports private BOOL-SYNTAX

  syntax MetaVariable
  syntax Bool  ::= #unifiable(K, K)    [hook(UNIFICATION.unifiable), function]
  syntax K     ::= #renameVariables(K) [hook(UNIFICATION.renameVariables), function]
  syntax KItem ::= #variablesMap(K)    [hook(UNIFICATION.variablesMap), function]
  syntax Set   ::= #variables(K)       [hook(UNIFICATION.variables), function]
                 | #metaKVariables(K)  [hook(UNIFICATION.metaVariables), function]
  syntax {Sort} Sort ::= #renameMetaKVariables(Sort, Set) [hook(UNIFICATION.rename), function]
                       | #freezeKVariables(Sort, K)       [hook(UNIFICATION.freezeVariables), function]
endmodule
