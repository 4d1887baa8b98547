import os

# Marking then raises the faults that it would otherwise pass over, in its worker processes too.
os.environ["SYMCTRL_DEBUG"] = "1"
