// Calls of the hooks that the tests supply.
module HOST
  imports DOMAINS
  imports FLOAT
  imports BYTES
  syntax Pgm ::= "twice" Int | "count" | "mix" | "huge" | "fail" | "throw" | "wrong"
               | "guarded" Int | "endless" | "spin" | "grow" Int | "limit" | "absent"
  configuration <k> $PGM:Pgm </k> <limit default="7"> $LIMIT:Int </limit>

  syntax Int ::= doubled(Int) [function, hook(TEST.twice)]
               | next()     [function, impure, hook(TEST.next)]
               | big()      [function, hook(TEST.digits)]
               | fails()    [function, hook(TEST.fail)]
               | throws()   [function, hook(TEST.throw)]
               | misfit()   [function, hook(TEST.name)]
               | missing()  [function, hook(TEST.missing)]
               | loop(Int)  [function]
  syntax String ::= describe(Bool, Float, Bytes, Id, KItem) [function, hook(TEST.describe)]
  syntax Id ::= named() [function, hook(TEST.name)]

  rule doubled(_) => 0
  rule loop(N) => loop(1 -Int N)

  rule twice N => doubled(N)
  rule count => next() ~> next() ~> next()
  rule mix => describe(true, 0.5, b"ab", named(), ListItem(twice 1))
  rule huge => big() +Int 1
  rule fail => fails()
  rule throw => throws()
  rule wrong => misfit()
  rule absent => missing()
  rule guarded N => .K requires doubled(N) ==Int 0
  rule endless => loop(0)
  rule spin => spin
  rule grow N => grow (N +Int 1)
  rule <k> limit => N </k> <limit> N </limit>
endmodule
