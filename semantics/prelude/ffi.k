// Calls into C have no implementation. A definition that mentions them loads, and a call is an
// error that names the hook.

module FFI-SYNTAX
  imports private LIST

  syntax FFIType ::= "#void" | "#pointer" | #struct(List)
                   | "#uint8" | "#uint16" | "#uint32" | "#uint64"
                   | "#sint8" | "#sint16" | "#sint32" | "#sint64"
                   | "#uchar" | "#ushort" | "#uint" | "#ulong"
                   | "#schar" | "#sshort" | "#sint" | "#slong"
                   | "#float" | "#double" | "#longdouble"
                   | "#complexfloat" | "#complexdouble" | "#complexlongdouble"
endmodule

module FFI
  imports FFI-SYNTAX
  imports private BOOL-SYNTAX
  imports private BYTES
  imports private INT-SYNTAX
  imports private LIST

  syntax Bytes ::= #ffiCall(Int, List, List, FFIType)            [hook(FFI.call), function]
                 | #ffiCall(Int, List, List, List, FFIType)      [hook(FFI.call_variadic), function]
                 | #ffiCall(Bool, Int, List, List, Int, FFIType) [hook(FFI.call), function]
                 | #alloc(KItem, Int, Int)                       [hook(FFI.alloc), function]
  syntax Int ::= #functionAddress(String) [hook(FFI.address), function]
               | #address(Bytes)          [hook(FFI.bytes_address), function]
  syntax K ::= #free(KItem)             [hook(FFI.free), function]
             | #nativeRead(Int, Bytes)  [hook(FFI.read), function]
             | #nativeWrite(Int, Bytes) [hook(FFI.write), function]
endmodule
