"""Analyses, each written once for every system. Private: call them as methods of a system."""
