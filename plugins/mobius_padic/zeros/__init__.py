"""The zeros of a p-adic function, by Strassman's bound."""
