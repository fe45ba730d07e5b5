"""The commands, the REPL and all rendering: the only code that prints."""
