// Binary floating point in the manner of IEEE 754. A literal's suffix gives its format: `f` is
// binary32, `d` or none is binary64, and `p113x15` has 113 bits of precision and 15 of exponent.

module FLOAT-SYNTAX
  syntax Float [hook(FLOAT.Float)]
  syntax Float
    ::= r"[\\+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([Ee][\\+\\-]?[0-9]+)?([DFdf]|[Pp][0-9]+[Xx][0-9]+)?" [token, prec(1)]
      | r"(NaN|[\\+\\-]?Infinity)([DFdf]|[Pp][0-9]+[Xx][0-9]+)?" [token, prec(3)]
endmodule

// A result has the format of the first operand, and is rounded to the nearest value.
module FLOAT
  imports FLOAT-SYNTAX
  imports private BOOL
  imports private INT-SYNTAX

  syntax Float ::=       "--Float" Float      [hook(FLOAT.neg), function]
                 > left: Float "^Float" Float [hook(FLOAT.pow), function]
                 > left: Float "*Float" Float [hook(FLOAT.mul), function]
                       | Float "/Float" Float [hook(FLOAT.div), function]
                       | Float "%Float" Float [hook(FLOAT.rem), function]
                 > left: Float "+Float" Float [hook(FLOAT.add), function]
                       | Float "-Float" Float [hook(FLOAT.sub), function]

  // These compare numbers, where `==K` compares terms: NaN equals nothing, and 0.0 equals -0.0.
  syntax Bool ::= Float "==Float" Float  [hook(FLOAT.eq), function, symbol(_==Float_)]
                | Float "=/=Float" Float [hook(FLOAT.ne), function]
                | Float "<Float" Float   [hook(FLOAT.lt), function]
                | Float "<=Float" Float  [hook(FLOAT.le), function]
                | Float ">Float" Float   [hook(FLOAT.gt), function]
                | Float ">=Float" Float  [hook(FLOAT.ge), function]
                | isNaN(Float)           [hook(FLOAT.isNaN), function]
                | isInfinite(Float)      [hook(FLOAT.isInfinite), function]
                | signFloat(Float)       [hook(FLOAT.sign), function]

  syntax Float ::= absFloat(Float)          [hook(FLOAT.abs), function]
                 | minFloat(Float, Float)   [hook(FLOAT.min), function]
                 | maxFloat(Float, Float)   [hook(FLOAT.max), function]
                 | floorFloat(Float)        [hook(FLOAT.floor), function]
                 | ceilFloat(Float)         [hook(FLOAT.ceil), function]
                 | truncFloat(Float)        [hook(FLOAT.trunc), function]
                 | sqrtFloat(Float)         [hook(FLOAT.sqrt), function]
                 | rootFloat(Float, Int)    [hook(FLOAT.root), function]
                 | expFloat(Float)          [hook(FLOAT.exp), function]
                 | logFloat(Float)          [hook(FLOAT.log), function]
                 | sinFloat(Float)          [hook(FLOAT.sin), function]
                 | cosFloat(Float)          [hook(FLOAT.cos), function]
                 | tanFloat(Float)          [hook(FLOAT.tan), function]
                 | asinFloat(Float)         [hook(FLOAT.asin), function]
                 | acosFloat(Float)         [hook(FLOAT.acos), function]
                 | atanFloat(Float)         [hook(FLOAT.atan), function]
                 | atan2Float(Float, Float) [hook(FLOAT.atan2), function]

  syntax Int ::= Float2Int(Float)         [hook(FLOAT.float2int), function]
               | exponentFloat(Float)     [hook(FLOAT.exponent), function]
               | precisionFloat(Float)    [hook(FLOAT.precision), function]
               | exponentBitsFloat(Float) [hook(FLOAT.exponentBits), function]

  syntax Float ::= Int2Float(Int, precision: Int, exponentBits: Int)    [hook(FLOAT.int2float), function]
                 | roundFloat(Float, precision: Int, exponentBits: Int) [hook(FLOAT.round), function]
                 | minValueFloat(precision: Int, exponentBits: Int)     [hook(FLOAT.minValue), function]
                 | maxValueFloat(precision: Int, exponentBits: Int)     [hook(FLOAT.maxValue), function]
endmodule

// An addition to K: numbers as text.
module FLOAT-TEXT
  imports BOOL-SYNTAX
  imports FLOAT-SYNTAX
  imports STRING-SYNTAX

  // Seventeen digits without their trailing zeros: 1.5, 1.0e+1, 1.0000000000000001e-1.
  syntax String ::= Float2Scientific(Float) [hook(STRING.floatScientific), function]
  // The fewest digits that read back as the same value: 1.5, 10.0, 0.1.
                  | Float2Shortest(Float)   [hook(STRING.floatShortest), function]

  // Whether `String2Int` and `String2Float` are defined there.
  syntax Bool ::= isIntString(String)   [hook(STRING.isInt), function]
                | isFloatString(String) [hook(STRING.isFloat), function]
endmodule
