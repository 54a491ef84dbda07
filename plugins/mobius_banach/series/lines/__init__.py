"""Series in one variable, on FLINT's quasi-linear arithmetic: a storage for each kind of ring."""
