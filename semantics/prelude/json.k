// JSON values, read from and written to strings.

module JSON-SYNTAX
  imports BOOL-SYNTAX
  imports FLOAT-SYNTAX
  imports INT-SYNTAX
  imports STRING-SYNTAX

  syntax JSON ::= Bool | Int | Float | String
                | "null"           [symbol(JSONnull)]
                | "[" JSONs "]"    [symbol(JSONList)]
                | "{" JSONs "}"    [symbol(JSONObject)]
                | JSONKey ":" JSON [symbol(JSONEntry)]
  syntax JSONKey ::= String
  syntax JSONs ::= List{JSON, ","} [symbol(JSONs)]
endmodule

module JSON
  imports JSON-SYNTAX

  syntax JSON   ::= String2JSON(String) [hook(JSON.string2json), function, symbol(String2JSON)]
  syntax String ::= JSON2String(JSON)   [hook(JSON.json2string), function, symbol(JSON2String)]
endmodule
