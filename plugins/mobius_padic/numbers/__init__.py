"""p-adic numbers with tracked precision."""
