// Arrays of a fixed length, whose elements start with a default value.

module ARRAY-SYNTAX
  imports private BOOL-SYNTAX
  imports private INT-SYNTAX
  imports private LIST

  syntax Array ::= makeArray(length: Int, value: KItem)                    [function]
                 | Array "[" key: Int "<-" value: KItem "]"                [function, symbol(_[_<-_])]
                 | Array "[" Int "<-" "undef" "]"                          [function]
                 | updateArray(Array, index: Int, List)                    [function]
                 | fillArray(Array, index: Int, length: Int, value: KItem) [function]
  syntax KItem ::= Array "[" Int "]"           [function]
  syntax Bool  ::= Int "in_keys" "(" Array ")" [function]
endmodule

module ARRAY
  imports ARRAY-SYNTAX
  imports private BOOL
  imports private INT
  imports private K-EQUAL
  imports private LIST
  imports private MAP

  // The map holds only the elements that differ from the default, so equal arrays are equal terms.
  syntax Array ::= #array(Map, Int, KItem) [private]

  rule makeArray(Length, Default) => #array(.Map, Length, Default)
  rule #array(Changed, _, Default) [ I:Int ] => Changed [ I ] orDefault Default
  rule I:Int in_keys(#array(_, Length, _)) => 0 <=Int I andBool I <Int Length

  rule #array(Changed, Length, Default) [ I:Int <- undef ]
    => #array(Changed [ I <- undef ], Length, Default)
  rule #array(Changed, Length, Default) [ I:Int <- V:KItem ]
    => #array(#if V ==K Default #then Changed [ I <- undef ] #else Changed [ I <- V ] #fi, Length, Default)
    requires I >=Int 0

  rule updateArray(A, _, .List) => A
  rule updateArray(A:Array, I, ListItem(V) Rest:List) => updateArray(A [ I <- V ], I +Int 1, Rest)
    requires I in_keys(A)

  rule fillArray(A, _, 0, _) => A
  rule fillArray(A:Array, I, Count, V) => fillArray(A [ I <- V ], I +Int 1, Count -Int 1, V)
    requires Count >Int 0
endmodule
