// K builds its library in layers, one for each back end. Here each is the whole module.

module ARRAY-IN-K imports ARRAY endmodule
module ARRAY-KORE imports ARRAY endmodule
module ARRAY-SYMBOLIC imports ARRAY endmodule
module BOOL-KORE imports BOOL endmodule
module BYTES-CONCRETE imports BYTES endmodule
module BYTES-KORE imports BYTES endmodule
module BYTES-SYMBOLIC-CEIL imports BYTES endmodule
module INT-KORE imports INT endmodule
module INT-SYMBOLIC-KORE imports INT endmodule
module K-EQUAL-KORE imports K-EQUAL endmodule
module MAP-KORE-SYMBOLIC imports MAP endmodule
module SET-KORE-SYMBOLIC imports SET endmodule
module STRING-BUFFER-HOOKED imports STRING-BUFFER endmodule
module STRING-BUFFER-IN-K imports STRING-BUFFER endmodule
module STRING-KORE imports STRING endmodule
