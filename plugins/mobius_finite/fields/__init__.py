"""GF(p) and GF(p^n), and their names."""
