// Closures and environments: a call-by-value lambda calculus that computes Fibonacci numbers.
module LAMBDA-SYNTAX
  imports ID-SYNTAX
  imports INT-SYNTAX

  syntax Exp ::= Int | Id
               | "(" Exp ")"                      [bracket]
               > Exp Exp                          [seqstrict, left]
               > Exp "+" Exp                      [seqstrict, left]
               > "ifzero" Exp "then" Exp "else" Exp [strict(1)]
               | "fun" Id "->" Exp
               | "print" Exp                      [strict]
endmodule

module LAMBDA
  imports LAMBDA-SYNTAX
  imports DOMAINS

  configuration <k> $PGM:Exp </k> <env> .Map </env> <output stream="stdout"> .List </output>

  syntax Val ::= Int | closure(Map, Id, Exp)
  syntax Exp ::= Val
  syntax KResult ::= Val
  syntax KItem ::= restore(Map)

  rule <k> X:Id => V ...</k> <env>... X |-> V ...</env>
  rule <k> fun X -> E => closure(Env, X, E) ...</k> <env> Env </env>
  rule <k> closure(Inner, X, E) V:Val => E ~> restore(Outer) ...</k>
       <env> Outer => Inner[X <- V] </env>
  rule <k> _:Val ~> (restore(Env) => .K) ...</k> <env> _ => Env </env>
  rule A:Int + B:Int => A +Int B
  rule ifzero 0 then E else _ => E
  rule ifzero I:Int then _ else E => E requires I =/=Int 0
  rule <k> print I:Int => .K </k> <output>... .List => ListItem(I) ListItem("\n") </output>
endmodule
