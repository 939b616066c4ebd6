"""Why a time is what it is, and the worksheet on which `paper` shows its working.

It may import `support`, `plant` and `result`.
"""

from ..support.moved import released_names

__getattr__ = released_names(__name__)
