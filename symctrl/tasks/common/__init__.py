"""What the topics share. No task lives here.

The helpers for keys, sizes and wording are exported. Whole steps, plots and exercises come from their own modules.
"""

from symctrl.tasks.common.answer_keys import (
    FEEDTHROUGH,
    REALIZATION,
    SAME_FEEDTHROUGH,
    gain_key,
    observer_gain_key,
    transfer_key,
    unless,
    unless_none,
)
from symctrl.tasks.common.duality import INPUTS, OBSERVER, OUTPUTS, Side, controller
from symctrl.tasks.common.equation_lists import contradiction, equated, listed_minors, set_to_zero
from symctrl.tasks.common.keys import (
    MODEL_KEYS,
    given_model,
    is_given_as_model,
    require_conjugates,
    require_either,
    require_keys,
    require_real,
)
from symctrl.tasks.common.polynomials import divides, entries, is_proper, is_proper_fraction, polynomial_in
from symctrl.tasks.common.sizes import MOST_STATES_SHOWN, SMALL, Limit, is_short
from symctrl.tasks.common.time_words import (
    derivative_of,
    kernel_of,
    mode_of,
    output_equation,
    signals,
    stable_region,
    state_equation,
    variable_name,
)
from symctrl.tasks.common.wording import free_letter, nonzero_verdict, numerically, to_digits
