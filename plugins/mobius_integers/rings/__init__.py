"""ZZ, NN, QQ and Z/n."""
