// One big map: a factor of each composite number, from which the primes are counted.
module SIEVE-SYNTAX
  imports INT-SYNTAX
endmodule

module SIEVE
  imports SIEVE-SYNTAX
  imports DOMAINS

  configuration <k> $PGM:Int </k> <output stream="stdout"> .List </output>

  syntax Map ::= strike(Map, Int, Int, Int) [function]
  syntax Int ::= primes(Map, Int, Int, Int) [function]

  rule strike(M, I, _, N) => M requires I >Int N
  rule strike(M, I, P, N) => strike(M[I <- P], I +Int P, P, N) requires I <=Int N
  rule primes(_, I, N, C) => C requires I >Int N
  rule primes(M, I, N, C) => primes(M, I +Int 1, N, C) requires I <=Int N andBool I in_keys(M)
  rule primes(M, I, N, C) => primes(strike(M, I *Int I, I, N), I +Int 1, N, C +Int 1) [owise]

  rule <k> N:Int => .K </k>
       <output>... .List => ListItem(primes(.Map, 2, N, 0)) ListItem("\n") </output>
endmodule
