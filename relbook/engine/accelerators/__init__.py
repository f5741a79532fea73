"""Quicker routes to the answers that the chain gives. Switched off, they change only the time.

Each takes a job and its system's form, and gives a `Route` with its cost, or None where it does not
apply. Its docstring says when that is, and names a job that needs it.
"""

from relbook.engine.accelerators.counts import binomial, by_convolution
from relbook.engine.accelerators.fractions import in_whole_numbers
from relbook.engine.accelerators.matrices import by_squaring
from relbook.engine.accelerators.runs import by_blocks
from relbook.engine.accelerators.runs_importance import by_nearest_working
from relbook.engine.accelerators.weights import by_halves

ACCELERATORS = [
    binomial,
    by_convolution,
    by_halves,
    by_blocks,
    by_nearest_working,
    by_squaring,
    in_whole_numbers,
]
