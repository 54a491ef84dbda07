"""p-adic numbers with tracked precision: the rings, their elements and their notation."""
