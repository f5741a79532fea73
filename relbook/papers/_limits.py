"""How large a job the plain algorithms take. They hold every number as a Python object."""

MAX_CELLS = 10_000_000  # of a table or a matrix that is written out in full
MAX_STATES = 2**20  # visited one by one: of a chain, a pruned table, a tree or a double sum
MAX_LISTED = 100_000  # sets or terms in one result


def check_limit(needed: int, limit: int, need: str, instead: str) -> None:
    """Refuse a job past a limit. `need` is a phrase with {} for the amount."""
    if needed > limit:
        raise ValueError(f"{need.format(f'{needed:,}')}, and the limit is {limit:,}; {instead}")
