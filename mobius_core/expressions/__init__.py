"""The expression language: its syntax, and the interpreter that runs it on any structure."""
