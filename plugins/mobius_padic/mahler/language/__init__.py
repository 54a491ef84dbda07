"""From an expression to a tree of functions, each with its decay and a checked domain."""
