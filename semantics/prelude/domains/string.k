// Strings are rows of bytes, indexed from 0.

module STRING-SYNTAX
  syntax String [hook(STRING.String)]
  syntax String
    ::= r"[\\\"]([^\\\"\\\\\\r\\n]|\\\\([fnrt\\\"\\\\]|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}))*[\\\"]" [token]
endmodule

module STRING
  imports STRING-SYNTAX
  imports private BOOL
  imports private FLOAT-SYNTAX
  imports private INT-SYNTAX

  syntax String ::= String "+String" String [hook(STRING.concat), function, left, group(stringConcat)]

  syntax Bool ::= String "==String" String  [hook(STRING.eq), function]
                | String "=/=String" String [hook(STRING.ne), function]
                | String "<String" String   [hook(STRING.lt), function]
                | String "<=String" String  [hook(STRING.le), function]
                | String ">String" String   [hook(STRING.gt), function]
                | String ">=String" String  [hook(STRING.ge), function]

  // A search gives -1 if it finds nothing.
  syntax Int ::= lengthString(String)                                      [hook(STRING.length), function]
               | findString(haystack: String, needle: String, index: Int)  [hook(STRING.find), function]
               | rfindString(haystack: String, needle: String, index: Int) [hook(STRING.rfind), function]
               | findChar(haystack: String, needles: String, index: Int)   [hook(STRING.findChar), function]
               | rfindChar(haystack: String, needles: String, index: Int)  [hook(STRING.rfindChar), function]
               | countAllOccurrences(haystack: String, needle: String)     [hook(STRING.countAllOccurrences), function]

  syntax String
    ::= substrString(String, startIndex: Int, endIndex: Int)                       [hook(STRING.substr), function]
      | replaceFirst(haystack: String, needle: String, replacement: String)        [hook(STRING.replaceFirst), function]
      | replaceAll(haystack: String, needle: String, replacement: String)          [hook(STRING.replaceAll), function]
      | replace(haystack: String, needle: String, replacement: String, times: Int) [hook(STRING.replace), function]

  syntax String ::= chrChar(Int)                        [hook(STRING.chr), function]
                  | Bool2String(Bool)                   [hook(STRING.bool2string), function]
                  | Int2String(Int)                     [hook(STRING.int2string), function]
                  | Base2String(Int, base: Int)         [hook(STRING.base2string), function]
                  | Float2String(Float)                 [hook(STRING.float2string), function]
                  | Float2String(Float, format: String) [hook(STRING.floatFormat), function, symbol(FloatFormat)]

  syntax Int   ::= ordChar(String)                [hook(STRING.ord), function]
                 | String2Int(String)             [hook(STRING.string2int), function]
                 | String2Base(String, base: Int) [hook(STRING.string2base), function]
  syntax Bool  ::= String2Bool(String)            [hook(STRING.string2bool), function]
  syntax Float ::= String2Float(String)           [hook(STRING.string2float), function]

  // K declares these and has no implementation of them. A call is an error that names the hook.
  syntax String ::= categoryChar(String)       [hook(STRING.category), function]
                  | directionalityChar(String) [hook(STRING.directionality), function]
                  | "newUUID"                  [hook(STRING.uuid), function, impure]
endmodule

module STRING-COMMON imports STRING endmodule

module STRING-BUFFER
  imports STRING

  syntax StringBuffer [hook(BUFFER.StringBuffer)]
  syntax StringBuffer ::= ".StringBuffer"               [hook(BUFFER.empty), function]
                        | StringBuffer "+String" String [hook(BUFFER.concat), function, avoid, group(bufferConcat)]
  syntax String ::= StringBuffer2String(StringBuffer)   [hook(BUFFER.toString), function]
  syntax left bufferConcat stringConcat
endmodule
