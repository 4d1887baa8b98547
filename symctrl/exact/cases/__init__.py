"""Sets of parameter values: what is known on one, how a question splits it, and how it is written."""
