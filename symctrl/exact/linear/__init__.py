"""Linear algebra over the field: matrices, ranks, subspaces, spectra, and matrices of polynomials."""
