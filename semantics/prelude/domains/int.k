// Unbounded integers.

// For languages in which a sign is an operator.
module UNSIGNED-INT-SYNTAX
  syntax Int [hook(INT.Int)]
  syntax Int ::= r"[0-9]+" [token, prec(2), prefer]
endmodule

module INT-SYNTAX
  imports UNSIGNED-INT-SYNTAX

  syntax Int ::= r"[\\+\\-]?[0-9]+" [token, prec(2), prefer]
endmodule

module INT
  imports INT-SYNTAX
  imports private BOOL

  // `/Int` and `%Int` truncate; `divInt` and `modInt` leave a remainder that is never negative.
  // The operators on bits see an integer in two's complement.
  syntax Int ::=       "~Int" Int          [hook(INT.not), function, symbol(~Int_)]
               > left: Int "^Int" Int      [hook(INT.pow), function, symbol(_^Int_)]
                     | Int "^%Int" Int Int [hook(INT.powmod), function, symbol(_^%Int__)]
               > left: Int "*Int" Int      [hook(INT.mul), function, symbol(_*Int_)]
                     | Int "/Int" Int      [hook(INT.tdiv), function, symbol(_/Int_)]
                     | Int "%Int" Int      [hook(INT.tmod), function, symbol(_%Int_)]
                     | Int "divInt" Int    [hook(INT.ediv), function, symbol(_divInt_)]
                     | Int "modInt" Int    [hook(INT.emod), function, symbol(_modInt_)]
               > left: Int "+Int" Int      [hook(INT.add), function, symbol(_+Int_)]
                     | Int "-Int" Int      [hook(INT.sub), function, symbol(_-Int_)]
               > left: Int "<<Int" Int     [hook(INT.shl), function, symbol(_<<Int_)]
                     | Int ">>Int" Int     [hook(INT.shr), function, symbol(_>>Int_)]
               > left: Int "&Int" Int      [hook(INT.and), function, symbol(_&Int_)]
               > left: Int "xorInt" Int    [hook(INT.xor), function, symbol(_xorInt_)]
               > left: Int "|Int" Int      [hook(INT.or), function, symbol(_|Int_)]

  syntax Bool ::= Int "==Int" Int      [hook(INT.eq), function, symbol(_==Int_)]
                | Int "=/=Int" Int     [hook(INT.ne), function, symbol(_=/=Int_)]
                | Int "<Int" Int       [hook(INT.lt), function, symbol(_<Int_)]
                | Int "<=Int" Int      [hook(INT.le), function, symbol(_<=Int_)]
                | Int ">Int" Int       [hook(INT.gt), function, symbol(_>Int_)]
                | Int ">=Int" Int      [hook(INT.ge), function, symbol(_>=Int_)]
                | Int "dividesInt" Int [hook(INT.divides), function]

  syntax Int ::= absInt(Int)      [hook(INT.abs), function]
               | minInt(Int, Int) [hook(INT.min), function]
               | maxInt(Int, Int) [hook(INT.max), function]
               | log2Int(Int)     [hook(INT.log2), function]
               | bitRangeInt(Int, index: Int, length: Int)           [hook(INT.bitRange), function]
               | signExtendBitRangeInt(Int, index: Int, length: Int) [hook(INT.signExtendBitRange), function]
               | freshInt(Int)    [hook(INT.fresh), function, freshGenerator, private]

  syntax Int ::= randInt(Int)  [hook(INT.rand), function, impure]
  syntax K   ::= srandInt(Int) [hook(INT.srand), function, impure]
endmodule

module INT-COMMON imports INT endmodule
module INT-SYMBOLIC imports INT endmodule
