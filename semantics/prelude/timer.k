// K's profiling marks. They do nothing here; `--stats` times a run.

module TIMER
  syntax K ::= timerStart() [hook(TIMER.mark), function]
             | timerStop()  [hook(TIMER.mark), function]
endmodule
