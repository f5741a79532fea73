"""Arrays of component probabilities as the engine reads them."""

import numpy as np

from relbook.inputs.containers import Array as Array
from relbook.inputs.probabilities import Probabilities as Probabilities

Outcomes = tuple[Array, Array]
Parts = tuple[Array, ...]


def per_component(values: Array, n: int) -> Array:
    """A view with n columns, which costs no memory for identical components."""
    return np.broadcast_to(values, (len(values), n))
