"""Text for a terminal or a pipe: formulas drawn in characters, and pages of them."""
