// Files, by POSIX descriptors. A function that fails gives the error as its value.

module K-IO
  imports private INT-SYNTAX
  imports private LIST
  imports private STRING-SYNTAX

  syntax IOInt    ::= Int | IOError
  syntax IOString ::= String | IOError
  syntax IOFile   ::= #tempFile(path: String, fd: Int) [symbol(#tempFile)] | IOError

  syntax Int ::= "#stdin"  [hook(IO.stdin), function]
               | "#stdout" [hook(IO.stdout), function]
               | "#stderr" [hook(IO.stderr), function]
               | #time()   [hook(IO.time), function, impure]

  // A mode is one of `fopen`'s, by default "r+".
  syntax IOInt ::= #open(path: String)               [hook(IO.open), function, impure]
                 | #open(path: String, mode: String) [hook(IO.open), function, impure]
                 | #tell(fd: Int)                    [hook(IO.tell), function, impure]
                 | #getc(fd: Int)                    [hook(IO.getc), function, impure]
  syntax IOString ::= #read(fd: Int, length: Int)    [hook(IO.read), function, impure]
  syntax IOFile   ::= #mkstemp(template: String)     [hook(IO.mkstemp), function, impure]

  // These give `.K` when they succeed.
  syntax K ::= #putc(fd: Int, value: Int)              [hook(IO.putc), function, impure]
             | #write(fd: Int, value: String)          [hook(IO.write), function, impure]
             | #seek(fd: Int, index: Int)              [hook(IO.seek), function, impure]
             | #seekEnd(fd: Int, fromEnd: Int)         [hook(IO.seekEnd), function, impure]
             | #lock(fd: Int, endIndex: Int)           [hook(IO.lock), function, impure]
             | #unlock(fd: Int, endIndex: Int)         [hook(IO.unlock), function, impure]
             | #close(fd: Int)                         [hook(IO.close), function, impure]
             | #remove(path: String)                   [hook(IO.remove), function, impure]
             | #log(value: String)                     [hook(IO.logString), function, impure, symbol(#log)]
             | #logToFile(name: String, value: String) [hook(IO.log), function, impure, symbol(#logToFile)]
             | #trace(value: KItem)                    [hook(IO.traceTerm), function, impure, symbol(#trace)]
             | #traceK(value: K)                       [hook(IO.traceTerm), function, impure, symbol(#traceK)]

  // Sockets have no implementation. A call is an error that names the hook.
  syntax IOInt ::= #accept(fd: Int)        [hook(IO.accept), function, impure]
  syntax K     ::= #shutdownWrite(fd: Int) [hook(IO.shutdownWrite), function, impure]

  // Runs a shell command, given `--allow-shell`, for its status, its output and its errors.
  syntax KItem ::= #system(String)                    [hook(IO.system), function, impure]
                 | #systemResult(Int, String, String) [symbol(#systemResult)]

  // How a stream cell looks in a printed configuration and to a pattern.
  syntax Stream ::= #buffer(K)                  [symbol(#buffer)]
                  | #istream(Int)               [symbol(#istream)]
                  | #ostream(Int)               [symbol(#ostream)]
                  | #parseInput(String, String) [symbol(#parseInput)]

  syntax IOError
    ::= #unknownIOError(errno: Int) [symbol(#unknownIOError)]
      | "#EOF" [symbol(#EOF)]                         | "#E2BIG" [symbol(#E2BIG)]
      | "#EACCES" [symbol(#EACCES)]                   | "#EADDRINUSE" [symbol(#EADDRINUSE)]
      | "#EADDRNOTAVAIL" [symbol(#EADDRNOTAVAIL)]     | "#EAFNOSUPPORT" [symbol(#EAFNOSUPPORT)]
      | "#EAGAIN" [symbol(#EAGAIN)]                   | "#EALREADY" [symbol(#EALREADY)]
      | "#EBADF" [symbol(#EBADF)]                     | "#EBUSY" [symbol(#EBUSY)]
      | "#ECHILD" [symbol(#ECHILD)]                   | "#ECONNABORTED" [symbol(#ECONNABORTED)]
      | "#ECONNREFUSED" [symbol(#ECONNREFUSED)]       | "#ECONNRESET" [symbol(#ECONNRESET)]
      | "#EDEADLK" [symbol(#EDEADLK)]                 | "#EDESTADDRREQ" [symbol(#EDESTADDRREQ)]
      | "#EDOM" [symbol(#EDOM)]                       | "#EEXIST" [symbol(#EEXIST)]
      | "#EFAULT" [symbol(#EFAULT)]                   | "#EFBIG" [symbol(#EFBIG)]
      | "#EHOSTDOWN" [symbol(#EHOSTDOWN)]             | "#EHOSTUNREACH" [symbol(#EHOSTUNREACH)]
      | "#EINPROGRESS" [symbol(#EINPROGRESS)]         | "#EINTR" [symbol(#EINTR)]
      | "#EINVAL" [symbol(#EINVAL)]                   | "#EIO" [symbol(#EIO)]
      | "#EISCONN" [symbol(#EISCONN)]                 | "#EISDIR" [symbol(#EISDIR)]
      | "#ELOOP" [symbol(#ELOOP)]                     | "#EMFILE" [symbol(#EMFILE)]
      | "#EMLINK" [symbol(#EMLINK)]                   | "#EMSGSIZE" [symbol(#EMSGSIZE)]
      | "#ENAMETOOLONG" [symbol(#ENAMETOOLONG)]       | "#ENETDOWN" [symbol(#ENETDOWN)]
      | "#ENETRESET" [symbol(#ENETRESET)]             | "#ENETUNREACH" [symbol(#ENETUNREACH)]
      | "#ENFILE" [symbol(#ENFILE)]                   | "#ENOBUFS" [symbol(#ENOBUFS)]
      | "#ENODEV" [symbol(#ENODEV)]                   | "#ENOENT" [symbol(#ENOENT)]
      | "#ENOEXEC" [symbol(#ENOEXEC)]                 | "#ENOLCK" [symbol(#ENOLCK)]
      | "#ENOMEM" [symbol(#ENOMEM)]                   | "#ENOPROTOOPT" [symbol(#ENOPROTOOPT)]
      | "#ENOSPC" [symbol(#ENOSPC)]                   | "#ENOSYS" [symbol(#ENOSYS)]
      | "#ENOTCONN" [symbol(#ENOTCONN)]               | "#ENOTDIR" [symbol(#ENOTDIR)]
      | "#ENOTEMPTY" [symbol(#ENOTEMPTY)]             | "#ENOTSOCK" [symbol(#ENOTSOCK)]
      | "#ENOTTY" [symbol(#ENOTTY)]                   | "#ENXIO" [symbol(#ENXIO)]
      | "#EOPNOTSUPP" [symbol(#EOPNOTSUPP)]           | "#EOVERFLOW" [symbol(#EOVERFLOW)]
      | "#EPERM" [symbol(#EPERM)]                     | "#EPFNOSUPPORT" [symbol(#EPFNOSUPPORT)]
      | "#EPIPE" [symbol(#EPIPE)]                     | "#EPROTONOSUPPORT" [symbol(#EPROTONOSUPPORT)]
      | "#EPROTOTYPE" [symbol(#EPROTOTYPE)]           | "#ERANGE" [symbol(#ERANGE)]
      | "#EROFS" [symbol(#EROFS)]                     | "#ESHUTDOWN" [symbol(#ESHUTDOWN)]
      | "#ESOCKTNOSUPPORT" [symbol(#ESOCKTNOSUPPORT)] | "#ESPIPE" [symbol(#ESPIPE)]
      | "#ESRCH" [symbol(#ESRCH)]                     | "#ETIMEDOUT" [symbol(#ETIMEDOUT)]
      | "#ETOOMANYREFS" [symbol(#ETOOMANYREFS)]       | "#EWOULDBLOCK" [symbol(#EWOULDBLOCK)]
      | "#EXDEV" [symbol(#EXDEV)]
endmodule
