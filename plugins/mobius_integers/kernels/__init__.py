"""The fast transforms: on machine words, on limbs, and along one long axis."""
