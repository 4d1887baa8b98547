"""The exact kernel: values in normal form, in which zero is decidable. It holds no prose and knows no task.

Each layer exports its everyday names: `field`, `linear`, `signals`, `cases` and `systems`. An algorithm that few tasks
need is imported from its own module, so that the others do not pay for it at the start.
"""

from symctrl.exact.cases.region import Region
from symctrl.exact.field.decide import Inquiry

Inquiry.everywhere = Region
