// Exact fractions. A whole number is an Int, and any other is in its lowest terms.

module RAT-SYNTAX
  imports INT-SYNTAX
  imports private BOOL
  imports private FLOAT-SYNTAX

  syntax Rat ::= Int
  syntax Rat ::= left: Rat "^Rat" Int [hook(RAT.pow), function, symbol(_^Rat_)]
               > left: Rat "*Rat" Rat [hook(RAT.mul), function, symbol(_*Rat_)]
                     | Rat "/Rat" Rat [hook(RAT.div), function, symbol(_/Rat_)]
               > left: Rat "+Rat" Rat [hook(RAT.add), function, symbol(_+Rat_)]
                     | Rat "-Rat" Rat [hook(RAT.sub), function, symbol(_-Rat_)]

  syntax Bool ::= Rat "==Rat" Rat  [hook(RAT.eq), function, symbol(_==Rat_)]
                | Rat "=/=Rat" Rat [hook(RAT.ne), function, symbol(_=/=Rat_)]
                | Rat "<Rat" Rat   [hook(RAT.lt), function, symbol(_<Rat_)]
                | Rat "<=Rat" Rat  [hook(RAT.le), function, symbol(_<=Rat_)]
                | Rat ">Rat" Rat   [hook(RAT.gt), function, symbol(_>Rat_)]
                | Rat ">=Rat" Rat  [hook(RAT.ge), function, symbol(_>=Rat_)]

  syntax Rat ::= minRat(Rat, Rat) [hook(RAT.min), function, symbol(minRat)]
               | maxRat(Rat, Rat) [hook(RAT.max), function, symbol(maxRat)]

  syntax Float ::= Rat2Float(Rat, precision: Int, exponentBits: Int) [hook(RAT.rat2float), function]
endmodule

module RAT-COMMON
  imports RAT-SYNTAX

  // The denominator is at least 2.
  syntax Rat ::= "<" Int "," Int ">Rat" [symbol(#fraction), format(%2 /Rat %4)]
endmodule

module RAT-KORE imports RAT-COMMON endmodule
module RAT-SYMBOLIC imports RAT-COMMON endmodule

module RAT
  imports RAT-SYNTAX
  imports private RAT-COMMON

  syntax Int ::= gcdInt(Int, Int) [hook(INT.gcd), function]
endmodule
