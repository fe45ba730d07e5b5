"""How the process ends."""

ERROR = 2
INTERRUPTED = 130
PIPE_CLOSED = 141
FOR_STATUS = {"sat": 0, "optimal": 0, "unsat": 1, "unknown": 3}
