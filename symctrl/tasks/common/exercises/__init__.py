"""The parts from which recipes build fresh exercises: friendly eigenvalues, matrices, plants and fractions."""
