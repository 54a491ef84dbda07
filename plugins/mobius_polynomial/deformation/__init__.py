"""The deformation from differences to derivatives, and the Taylor–Möbius dualities."""
