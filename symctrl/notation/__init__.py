"""Mathematics as it is written: one tree, the way from typed text to exact values, and the way back."""
