"""The least that any recorder must do: note each step's line. Usage: python line_tracer.py PROGRAM [ARGS...]"""

import sys

seen = []


def tracer(frame, event, argument):
    seen.append(frame.f_lineno)
    return tracer


del sys.argv[0]
with open(sys.argv[0], "rb") as file:
    program = compile(file.read(), sys.argv[0], "exec")
sys.settrace(tracer)
exec(program, {"__name__": "__main__"})
