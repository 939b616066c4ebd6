"""Many orders at once, the best order, and the smallest limit that costs nothing.

It may import `support`, `reasons` and the modules at the top.
"""

from ..support.moved import released_names

__getattr__ = released_names(__name__)
