"""Sums of modes in continuous or discrete time, with their convolutions and transforms."""
