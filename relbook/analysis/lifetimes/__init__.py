"""A system's life in time, from the lifetimes of its components.

`system_life` is the file to read first: R(t) is the reliability with each p taken at time t.
`life` gives it the methods of a SciPy distribution, with `mean_life` for its integrals.
`distributions` says what is asked of a component's lifetime, and `scipy_distributions` gets that
from SciPy, with `tail_mass` for the tails in which SciPy loses digits.
"""

# Pickles of release 0.2.0 look for SystemLife here.
from relbook.analysis.lifetimes.system_life import SystemLife as SystemLife
