// Maps from ranges of integers. A range holds its start but not its end, and ranges that meet are
// merged if they have the same value. Unlike a Map, a range map cannot be taken apart by a pattern.

module RANGEMAP-VALUES
  syntax Range ::= "[" KItem "," KItem ")" [symbol(RangeMap:Range)]

  // The entries in rising order.
  syntax RangeMap ::= ".RangeMap" [symbol(.RangeMap)]
                    | Range "#maps" KItem [symbol(RangeMap:entry), format(%1 r|-> %3), private]
                    > RangeMap "#then" RangeMap
                      [symbol(RangeMap:entries), assoc, unit(.RangeMap), format(%1%n%3), private]
endmodule

module RANGEMAP
  imports RANGEMAP-VALUES
  imports private BOOL-SYNTAX
  imports private INT-SYNTAX
  imports private LIST
  imports private SET

  // Maps side by side must not overlap.
  syntax RangeMap ::= Range "r|->" KItem [hook(RANGEMAP.element), function, symbol(_r|->_), non-assoc]
                    > RangeMap RangeMap  [hook(RANGEMAP.concat), function, symbol(_RangeMap_), left]

  syntax RangeMap
    ::= RangeMap "[" keyRange: Range "<-" value: KItem "]" [hook(RANGEMAP.update), function, symbol(RangeMap:update), prefer]
      | RangeMap "[" Range "<-" "undef" "]"                [hook(RANGEMAP.remove), function, symbol(_r[_<-undef])]
      | RangeMap "-RangeMap" RangeMap                      [hook(RANGEMAP.difference), function]
      | updateRangeMap(RangeMap, RangeMap)                 [hook(RANGEMAP.updateAll), function]
      | removeAll(RangeMap, Set)                           [hook(RANGEMAP.removeAll), function]

  syntax KItem ::= RangeMap "[" KItem "]"                   [hook(RANGEMAP.lookup), function, symbol(RangeMap:lookup)]
                 | RangeMap "[" KItem "]" "orDefault" KItem [hook(RANGEMAP.lookupOrDefault), function, symbol(RangeMap:lookupOrDefault)]
                 | choice(RangeMap)                         [hook(RANGEMAP.choice), function, symbol(RangeMap:choice)]

  syntax Range ::= "find_range" "(" RangeMap "," KItem ")" [hook(RANGEMAP.find_range), function, symbol(RangeMap:find_range)]
  syntax Bool  ::= KItem "in_keys" "(" RangeMap ")"        [hook(RANGEMAP.in_keys), function]
                 | RangeMap "<=RangeMap" RangeMap          [hook(RANGEMAP.inclusion), function]
  syntax Int   ::= size(RangeMap)                          [hook(RANGEMAP.size), function, symbol(sizeRangeMap)]
  syntax Set   ::= keys(RangeMap)                          [hook(RANGEMAP.keys), function]
  syntax List  ::= "keys_list" "(" RangeMap ")"            [hook(RANGEMAP.keys_list), function]
                 | values(RangeMap)                        [hook(RANGEMAP.values), function]
endmodule
