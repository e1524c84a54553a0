// Every definition requires this file. What it reaches is read at each start, so it declares
// built-in functions and holds almost no rules.
requires "kast.k"
requires "domains.k"
