"""The theorems: the covering, binomial, product and shifted expansions."""
