// Maps, sets and lists. Their units, elements and concatenations may stand in patterns.

module MAP
  imports private BOOL-SYNTAX
  imports private INT-SYNTAX
  imports private LIST
  imports private SET

  // Maps side by side must have no key in common.
  syntax Map [hook(MAP.Map)]
  syntax Map ::= ".Map"            [hook(MAP.unit), function, symbol(.Map)]
               | KItem "|->" KItem [hook(MAP.element), function, symbol(_|->_), non-assoc]
               | Map Map           [hook(MAP.concat), function, symbol(_Map_), left, format(%1%n%2)]
  syntax priority _|->_ > _Map_

  syntax KItem ::= Map "[" KItem "]"                   [hook(MAP.lookup), function, symbol(Map:lookup)]
                 | Map "[" KItem "]" "orDefault" KItem [hook(MAP.lookupOrDefault), function, symbol(Map:lookupOrDefault)]
                 | choice(Map)                         [hook(MAP.choice), function, symbol(Map:choice)]

  // `-Map` drops the entries that both have; `updateMap` prefers the values of its second map.
  syntax Map ::= Map "[" key: KItem "<-" value: KItem "]" [hook(MAP.update), function, symbol(Map:update), prefer]
               | Map "[" KItem "<-" "undef" "]"           [hook(MAP.remove), function, symbol(_[_<-undef])]
               | Map "-Map" Map                           [hook(MAP.difference), function]
               | updateMap(Map, Map)                      [hook(MAP.updateAll), function]
               | removeAll(Map, Set)                      [hook(MAP.removeAll), function]

  syntax Bool ::= KItem "in_keys" "(" Map ")" [hook(MAP.in_keys), function]
                | Map "<=Map" Map             [hook(MAP.inclusion), function]
  syntax Int  ::= size(Map)                   [hook(MAP.size), function, symbol(sizeMap)]
  syntax Set  ::= keys(Map)                   [hook(MAP.keys), function]
  syntax List ::= "keys_list" "(" Map ")"     [hook(MAP.keys_list), function]
                | values(Map)                 [hook(MAP.values), function]
endmodule

module SET
  imports private BOOL-SYNTAX
  imports private INT-SYNTAX

  syntax Set [hook(SET.Set)]
  syntax Set ::= ".Set"                 [hook(SET.unit), function, symbol(.Set)]
               | SetItem(KItem)         [hook(SET.element), function, symbol(SetItem)]
               | Set Set                [hook(SET.concat), function, symbol(_Set_), left, format(%1%n%2)]
               | Set "|Set" Set         [hook(SET.union), function, left]
               | Set "-Set" Set         [hook(SET.difference), function, symbol(Set:difference)]
               | intersectSet(Set, Set) [hook(SET.intersection), function]

  syntax Bool  ::= KItem "in" Set  [hook(SET.in), function, symbol(Set:in)]
                 | Set "<=Set" Set [hook(SET.inclusion), function]
  syntax Int   ::= size(Set)       [hook(SET.size), function]
  syntax KItem ::= choice(Set)     [hook(SET.choice), function, symbol(Set:choice)]
endmodule

module LIST
  imports private BOOL-SYNTAX
  imports private INT-SYNTAX

  syntax List [hook(LIST.List)]
  syntax List ::= ".List"               [hook(LIST.unit), function, symbol(.List)]
                | ListItem(KItem)       [hook(LIST.element), function, symbol(ListItem)]
                | List List             [hook(LIST.concat), function, symbol(_List_), left, format(%1%n%2)]
                | pushList(KItem, List) [hook(LIST.push), function, symbol(pushList)]

  // A negative index counts from the end.
  syntax KItem ::= List "[" Int "]" [hook(LIST.get), function, symbol(List:get)]

  syntax List ::= List "[" index: Int "<-" value: KItem "]"             [hook(LIST.update), function, symbol(List:set)]
                | makeList(length: Int, value: KItem)                   [hook(LIST.make), function]
                | updateList(dest: List, index: Int, src: List)         [hook(LIST.updateAll), function]
                | fillList(List, index: Int, length: Int, value: KItem) [hook(LIST.fill), function]
                | range(List, fromFront: Int, fromBack: Int)            [hook(LIST.range), function, symbol(List:range)]

  syntax Bool ::= KItem "in" List [hook(LIST.in), function, symbol(_inList_)]
  syntax Int  ::= size(List)      [hook(LIST.size), function, symbol(sizeList)]
endmodule

module COLLECTIONS
  imports LIST
  imports MAP
  imports SET

  syntax List ::= Set2List(Set)  [hook(SET.set2list), function]
  syntax Set  ::= List2Set(List) [hook(SET.list2set), function]
endmodule

module MAP-SYMBOLIC imports MAP endmodule
module SET-SYMBOLIC imports SET endmodule
