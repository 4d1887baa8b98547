"""The steps of the tasks on fractional orders."""
