"""Mahler series: from expressions, their values, and their composition."""
