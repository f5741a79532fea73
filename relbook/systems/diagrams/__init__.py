"""Block diagrams: their builders, the class, its flat table of blocks, and its modules."""
