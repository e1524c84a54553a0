// The data types that need no `requires`.
requires "domains/bool.k"
requires "domains/int.k"
requires "domains/mint.k"
requires "domains/float.k"
requires "domains/string.k"
requires "domains/bytes.k"
requires "domains/id.k"
requires "domains/collections.k"
requires "domains/array.k"
requires "domains/range_map.k"
requires "domains/io.k"
requires "domains/reflection.k"
requires "domains/layers.k"

// The tokens that most languages want in their programs.
module DOMAINS-SYNTAX
  imports BOOL-SYNTAX
  imports ID-SYNTAX
  imports STRING-SYNTAX
  imports UNSIGNED-INT-SYNTAX
endmodule

// The functions that most languages want in their rules.
module DOMAINS
  imports DOMAINS-SYNTAX
  imports BASIC-K
  imports BOOL
  imports ID
  imports INT
  imports K-EQUAL
  imports K-IO
  imports LIST
  imports MAP
  imports SET
  imports STRING
endmodule
