"""Pictures, drawn with matplotlib.

It may import `support`, `reasons`, `search` and the modules at the top, and never ipywidgets.
"""
