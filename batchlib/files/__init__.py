"""Plants in files: bytes → cells → layout → plant, and back.

It may import `support` and the modules at the top, and neither matplotlib nor ipywidgets.
"""
