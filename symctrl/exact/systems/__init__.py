"""The algebra of control: state models, pairs, stability, matrix equations and geometric subspaces."""
