"""p-adic numbers with tracked precision: Zp and Qp, their notation, and their functions."""
