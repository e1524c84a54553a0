// Byte arrays, indexed from 0. They are values: an update leaves the old array as it was.

module BYTES-SYNTAX
  syntax Bytes [hook(BYTES.Bytes)]
  syntax Bytes ::= r"b[\\\"]([ !#-\\[\\]-~]|\\\\([fnrt\\\"\\\\]|x[0-9A-Fa-f]{2}))*[\\\"]" [token]
endmodule

module BYTES
  imports BYTES-SYNTAX
  imports STRING-SYNTAX
  imports private INT-SYNTAX

  syntax Bytes ::= ".Bytes"                                            [hook(BYTES.empty), function]
                 | Bytes "+Bytes" Bytes                                [hook(BYTES.concat), function, right]
                 | Bytes "[" index: Int "<-" value: Int "]"            [hook(BYTES.update), function]
                 | substrBytes(Bytes, startIndex: Int, endIndex: Int)  [hook(BYTES.substr), function]
                 | replaceAtBytes(dest: Bytes, index: Int, src: Bytes) [hook(BYTES.replaceAt), function]
                 | memsetBytes(dest: Bytes, index: Int, count: Int, v: Int) [hook(BYTES.memset), function]
                 | padLeftBytes(Bytes, length: Int, value: Int)        [hook(BYTES.padLeft), function]
                 | padRightBytes(Bytes, length: Int, value: Int)       [hook(BYTES.padRight), function]
                 | reverseBytes(Bytes)                                 [hook(BYTES.reverse), function]

  syntax Int ::= Bytes "[" Int "]"  [hook(BYTES.get), function]
               | lengthBytes(Bytes) [hook(BYTES.length), function]

  syntax Endianness ::= "BE" [symbol(bigEndianBytes)] | "LE" [symbol(littleEndianBytes)]
  syntax Signedness ::= "Signed" [symbol(signedBytes)] | "Unsigned" [symbol(unsignedBytes)]

  // With no length, `Int2Bytes` takes the fewest bytes that hold the number.
  syntax Int   ::= Bytes2Int(Bytes, Endianness, Signedness) [hook(BYTES.bytes2int), function]
  syntax Bytes ::= Int2Bytes(length: Int, Int, Endianness)  [hook(BYTES.int2bytes), function]
                 | Int2Bytes(Int, Endianness, Signedness)   [hook(BYTES.int2bytesShortest), function, symbol(Int2BytesNoLen)]

  // The encodings are UTF-8, UTF-16LE, UTF-16BE, UTF-32LE and UTF-32BE.
  syntax String ::= Bytes2String(Bytes)                             [hook(BYTES.bytes2string), function]
                  | Bytes2Hex(Bytes)                                [hook(BYTES.bytes2hex), function]
                  | decodeBytes(encoding: String, contents: Bytes)  [hook(BYTES.decodeBytes), function]
  syntax Bytes  ::= String2Bytes(String)                            [hook(BYTES.string2bytes), function]
                  | encodeBytes(encoding: String, contents: String) [hook(BYTES.encodeBytes), function]
endmodule

module BYTES-HOOKED imports BYTES endmodule
module BYTES-STRING-ENCODE imports BYTES endmodule
