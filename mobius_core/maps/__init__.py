"""Maps and chains of them, and calling a function on many points, here or on workers."""
