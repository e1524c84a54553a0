// What a rule may learn about terms, sources and its process.

module K-REFLECTION
  imports BASIC-K
  imports STRING
  imports private K-IO
  imports private LIST

  syntax String ::= #sort(K)             [hook(KREFLECTION.sort), function]
                  | #kompiledDirectory() [hook(KREFLECTION.kompiledDir), function]
  syntax KItem  ::= getsymbol(K)         [hook(KREFLECTION.getKLabel), function]
  syntax K      ::= #getenv(String)      [hook(KREFLECTION.getenv), function, impure]
  syntax List   ::= #argv()              [hook(KREFLECTION.argv), function]
  syntax IOError ::= #noParse(String)    [symbol(#noParse)]

  // The <generatedTop> cell as it was before the step. The compiler writes its rule.
  syntax K ::= "#configuration" [function, impure, symbol(#configuration)]

  // These have no implementation. A call is an error that names the hook.
  syntax KItem  ::= #fresh(String)   [hook(KREFLECTION.fresh), function, impure]
  syntax String ::= #unparseKORE(K)  [hook(KREFLECTION.printKORE), function]
  syntax {Sort} Sort ::= #parseKORE(String) [hook(KREFLECTION.parseKORE), function]
endmodule

// An addition to K: programs of several files, and messages that name a place.
module K-SOURCE
  imports K-IO
  imports STRING-SYNTAX

  // The program in a file, as the sort of that name, or `#ENOENT`. A relative path starts beside
  // the definition's main file or, given `near`, beside the file that this term was parsed from.
  syntax KItem ::= #parseFile(path: String, sort: String)          [hook(SOURCE.parseFile), function]
                 | #parseFile(path: String, sort: String, near: K) [hook(SOURCE.parseFile), function]

  // The one name that a file has however it is reached, or `#ENOENT`.
  syntax IOString ::= #findFile(path: String, near: K) [hook(SOURCE.findFile), function]
                    | #sourceFile(K)                   [hook(SOURCE.sourceFile), function]

  // `file:line:column` of the first node of the term that was parsed, or "". Tokens have no place.
  syntax String ::= #position(K) [hook(SOURCE.position), function]
  // The term on one line, in the definition's syntax.
                  | #show(K)     [hook(SOURCE.show), function]
endmodule
