// The language that the fuzzers' rules, formulas and schedules are about. It has a little of each
// thing that a grammar or a configuration can have.
module WORKERS-SYNTAX
  imports DOMAINS-SYNTAX
  imports FLOAT-SYNTAX
  syntax Label ::= r"@[a-z]+" [token]
  syntax Exp ::= Int | Bool | String | Float | Id | Label
               | "(" Exp ")" [bracket]
               | "[" Exps "]" [strict]
               | pair(first: Exp, second: Exp) [seqstrict]
               > "-" Exp [macro]
               > left: Exp "+" Exp [seqstrict] | Exp "-" Exp [seqstrict]
               > Exp "<" Exp [seqstrict, non-assoc]
               > Exp "or" Exp [right]
  syntax Exps ::= List{Exp, ","} [overload(exps), strict]
  syntax Stmt ::= Id "=" Exp ";" [strict(2)]
                | "print" Exp ";" [strict]
                | "if" Exp Stmt [strict(1), avoid]
                | "if" Exp Stmt "else" Stmt [strict(1)]
                | "while" Exp Stmt | "spawn" Stmt | "{" Stmts "}"
                | "lock" Label ";" | "unlock" Label ";"
  syntax Stmts ::= List{Stmt, ""}
  rule - E => 0 - E
endmodule

module WORKERS
  imports WORKERS-SYNTAX
  imports DOMAINS
  imports FLOAT
  syntax Val ::= Int | Bool | String | Float | Label
  syntax Vals ::= List{Val, ","} [overload(exps)]
  syntax Exp ::= Val
  syntax Exps ::= Vals
  syntax KResult ::= Val | Vals
  syntax Soup ::= Label | "none" | Soup "^" Soup [assoc, comm, unit(none)]

  configuration
    <threads>
      <thread multiplicity="*" type="Set">
        <k default="x = 1; spawn { lock @a; x = x + 1; unlock @a; } print x or -x;"> $PGM:Stmts </k>
        <held> none </held>
      </thread>
    </threads>
    <store> .Map </store>
    <busy> .Set </busy>
    <out stream="stdout"> .List </out>

  rule S:Stmt Ss:Stmts => S ~> Ss
  rule .Stmts => .K
  rule { Ss } => Ss
  rule <k> X:Id => V ...</k> <store>... X |-> V ...</store>
  rule <k> X = V:Val; => .K ...</k> <store> M => M[X <- V] </store>
  rule A:Int + B:Int => A +Int B
  rule A:Int - B:Int => A -Int B
  rule A:Int < B:Int => A <Int B
  rule E or _ => E
  rule _ or E => E
  rule <k> print V:Val; => .K ...</k> <out>... .List => ListItem(V) </out>
  rule if B:Bool S => if B S else { .Stmts }
  rule if B:Bool S else T => #if B #then S #else T #fi
  rule (while E S) #as Loop => if E { S Loop }
  rule <k> spawn S => .K ...</k> (.Bag => <thread>... <k> S </k> ...</thread>)
  rule <k> lock L; => .K ...</k> <held> H => L ^ H </held> <busy> B => B SetItem(L) </busy>
    requires notBool L in B
  rule <k> unlock L; => .K ...</k> <held> L ^ H => H </held> <busy>... SetItem(L) => .Set ...</busy>

  syntax Bool ::= holds(Id, Int) [function]
  rule [[ holds(X, N) => true ]] <store>... X |-> N ...</store>
  rule holds(_, _) => false [owise]
endmodule
