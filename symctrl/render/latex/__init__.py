"""LaTeX: formulas and their sizes, text, whole documents, and the engine that makes a PDF of them."""
