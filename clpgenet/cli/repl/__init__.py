"""The REPL: a window on a `Session`."""
