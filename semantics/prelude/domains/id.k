// Identifiers. Only programs have their tokens: in a rule such a word would be a variable.

module ID-SYNTAX
  syntax Id [token]
endmodule

module ID-SYNTAX-PROGRAM-PARSING
  imports BUILTIN-ID-TOKENS

  syntax Id ::= #LowerId [token] | #UpperId [token] | r"[A-Za-z_][A-Za-z0-9_]*" [token, prec(1)]
endmodule

module ID
  imports ID-SYNTAX
  imports private INT-SYNTAX
  imports private STRING-SYNTAX

  syntax String ::= Id2String(Id) [hook(STRING.token2string), function]
  syntax Id ::= String2Id(String) [hook(STRING.string2token), function]
              | freshId(Int)      [hook(STRING.freshToken), function, freshGenerator, private]
endmodule

module ID-COMMON imports ID endmodule
