"""The algebras of the cube and the grid."""
