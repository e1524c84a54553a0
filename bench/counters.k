// Three counters that go up independently: (N + 1)³ states, which hold no term but integers.
module COUNTERS-SYNTAX
  imports INT-SYNTAX
endmodule

module COUNTERS
  imports COUNTERS-SYNTAX
  imports INT

  configuration <top> $PGM:Int </top> <a> 0 </a> <b> 0 </b> <c> 0 </c>

  rule <a> I => I +Int 1 </a> <top> N </top> requires I <Int N
  rule <b> I => I +Int 1 </b> <top> N </top> requires I <Int N
  rule <c> I => I +Int 1 </c> <top> N </top> requires I <Int N
endmodule
