// Integers of a fixed width, which wrap around. Each sentence with a `Width` is declared once for
// every `MInt{N}` that the definition names.

module MINT-SYNTAX
  syntax {Width} MInt{Width} ::= r"[\\+\\-]?[0-9]+[pP]{Width}" [token, prec(2)]
                               | #MInt(Int)                    [symbol(#MInt{Width}), private]
  syntax Int
endmodule

// A value has no sign: the `s` or `u` in an operator's name says how it reads the bits.
module MINT
  imports MINT-SYNTAX
  imports private BOOL
  imports private BYTES
  imports private INT
  imports private LIST

  syntax {Width} MInt{Width}
    ::=       "~MInt" MInt{Width}               [hook(MINT.not), function]
            | "--MInt" MInt{Width}              [hook(MINT.neg), function]
      > left: MInt{Width} "^MInt" MInt{Width}   [hook(MINT.pow), function]
      > left: MInt{Width} "*MInt" MInt{Width}   [hook(MINT.mul), function]
            | MInt{Width} "/sMInt" MInt{Width}  [hook(MINT.sdiv), function]
            | MInt{Width} "%sMInt" MInt{Width}  [hook(MINT.srem), function]
            | MInt{Width} "/uMInt" MInt{Width}  [hook(MINT.udiv), function]
            | MInt{Width} "%uMInt" MInt{Width}  [hook(MINT.urem), function]
      > left: MInt{Width} "+MInt" MInt{Width}   [hook(MINT.add), function]
            | MInt{Width} "-MInt" MInt{Width}   [hook(MINT.sub), function]
      > left: MInt{Width} "<<MInt" MInt{Width}  [hook(MINT.shl), function]
            | MInt{Width} ">>aMInt" MInt{Width} [hook(MINT.ashr), function]
            | MInt{Width} ">>lMInt" MInt{Width} [hook(MINT.lshr), function]
      > left: MInt{Width} "&MInt" MInt{Width}   [hook(MINT.and), function]
      > left: MInt{Width} "xorMInt" MInt{Width} [hook(MINT.xor), function]
      > left: MInt{Width} "|MInt" MInt{Width}   [hook(MINT.or), function]

  syntax {Width} Bool ::= MInt{Width} "==MInt" MInt{Width}  [hook(MINT.eq), function]
                        | MInt{Width} "=/=MInt" MInt{Width} [hook(MINT.ne), function]
                        | MInt{Width} "<sMInt" MInt{Width}  [hook(MINT.slt), function]
                        | MInt{Width} "<=sMInt" MInt{Width} [hook(MINT.sle), function]
                        | MInt{Width} ">sMInt" MInt{Width}  [hook(MINT.sgt), function]
                        | MInt{Width} ">=sMInt" MInt{Width} [hook(MINT.sge), function]
                        | MInt{Width} "<uMInt" MInt{Width}  [hook(MINT.ult), function]
                        | MInt{Width} "<=uMInt" MInt{Width} [hook(MINT.ule), function]
                        | MInt{Width} ">uMInt" MInt{Width}  [hook(MINT.ugt), function]
                        | MInt{Width} ">=uMInt" MInt{Width} [hook(MINT.uge), function]

  syntax {Width} MInt{Width} ::= sMinMInt(MInt{Width}, MInt{Width}) [hook(MINT.smin), function]
                               | sMaxMInt(MInt{Width}, MInt{Width}) [hook(MINT.smax), function]
                               | uMinMInt(MInt{Width}, MInt{Width}) [hook(MINT.umin), function]
                               | uMaxMInt(MInt{Width}, MInt{Width}) [hook(MINT.umax), function]

  // The place of a conversion gives the width of its result.
  syntax {Width} MInt{Width} ::= Int2MInt(Int)              [hook(MINT.integer), function]
                               | Bytes2MInt(Bytes)          [hook(MINT.bytes2MInt), function]
  syntax {To, From} MInt{To} ::= roundMInt(MInt{From})      [hook(MINT.round), function]
                               | signExtendMInt(MInt{From}) [hook(MINT.sext), function]
  syntax {Width} Int         ::= MInt2Signed(MInt{Width})   [hook(MINT.svalue), function]
                               | MInt2Unsigned(MInt{Width}) [hook(MINT.uvalue), function]
                               | bitwidthMInt(MInt{Width})  [hook(MINT.bitwidth), function]
  syntax {Width} Bytes       ::= MInt2Bytes(MInt{Width})    [hook(MINT.MInt2bytes), function]

  // The range of a width.
  syntax Int  ::= sminMInt(Int)                  [hook(MINT.leastSigned), function]
                | smaxMInt(Int)                  [hook(MINT.greatestSigned), function]
                | uminMInt(Int)                  [hook(MINT.leastUnsigned), function]
                | umaxMInt(Int)                  [hook(MINT.greatestUnsigned), function]
  syntax Bool ::= soverflowMInt(width: Int, Int) [hook(MINT.soverflow), function]
                | uoverflowMInt(width: Int, Int) [hook(MINT.uoverflow), function]

  // Machine integers as indices. Where an Int would do as well, it is meant.
  syntax {Width} KItem ::= List "[" MInt{Width} "]"            [hook(MINT.listGet), function, avoid]
  syntax {Width} List  ::= List "[" MInt{Width} "<-" KItem "]" [hook(MINT.listUpdate), function, avoid]
  syntax {Width} MInt{Width} ::= size(List)                    [hook(MINT.listSize), function, avoid]
                               | lengthBytes(Bytes)            [hook(MINT.bytesLength), function, avoid]
                               | Bytes "[" MInt{Width} "]"     [hook(MINT.bytesGet), function, avoid]
  syntax {Width} Bytes
    ::= Bytes "[" MInt{Width} "<-" MInt{Width} "]"     [hook(MINT.bytesUpdate), function, avoid]
      | substrBytes(Bytes, MInt{Width}, MInt{Width})   [hook(MINT.bytesSubstr), function, avoid]
      | replaceAtBytes(Bytes, MInt{Width}, Bytes)      [hook(MINT.bytesReplaceAt), function, avoid]
      | padLeftBytes(Bytes, MInt{Width}, MInt{Width})  [hook(MINT.bytesPadLeft), function, avoid]
      | padRightBytes(Bytes, MInt{Width}, MInt{Width}) [hook(MINT.bytesPadRight), function, avoid]
endmodule
