"""Trying things: many orders at once, the best order, limits, and other places for a batch.

It may import `support`, `reasons` and the modules at the top.
"""

from ..support.moved import released_names

__getattr__ = released_names(__name__)
