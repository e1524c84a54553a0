// Many threads: two hundred of them take one lock in turn to add to a shared total.
module THREADS-SYNTAX
  imports INT-SYNTAX
endmodule

module THREADS
  imports THREADS-SYNTAX
  imports DOMAINS

  configuration <threads> <thread multiplicity="*"> <k> start(200, $PGM:Int) </k> </thread> </threads>
                <locked> false </locked> <total> 0 </total> <running> 0 </running>
                <output stream="stdout"> .List </output>

  syntax KItem ::= start(Int, Int) | work(Int) | "lock" | add(Int) | "unlock" | "report"

  rule <k> start(T => T -Int 1, N) </k> <running> R => R +Int 1 </running>
       (.Bag => <thread> <k> work(N) </k> </thread>)
    requires T >Int 0
  rule start(0, _) => report
  rule work(N) => lock ~> add(N) ~> unlock ~> work(N -Int 1) requires N >Int 0
  rule <k> work(0) => .K </k> <running> R => R -Int 1 </running>
  rule <k> lock => .K ...</k> <locked> false => true </locked>
  rule <k> add(N) => .K ...</k> <total> S => S +Int N </total>
  rule <k> unlock => .K ...</k> <locked> _ => false </locked>
  rule <k> report => .K </k> <running> 0 </running> <total> S </total>
       <output>... .List => ListItem(S) ListItem("\n") </output>
endmodule
