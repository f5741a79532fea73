"""Finite Markov chain imbedding: the one method behind every system. Private.

Read `chain.py` (what a system remembers) and `passes.py` (the forward and the backward pass) first.
`dispatch.py` chooses the route for a job: those passes, a diagram's modules, or an accelerator.

Every evaluation returns the probabilities of an event and of its complement, such as R and Q.
Each is built from sums and products of positive numbers, so neither loses digits when it is tiny.
"""
