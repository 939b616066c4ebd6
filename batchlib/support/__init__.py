"""Checks on arguments, and numbers and HTML for people.

Everything else builds on this folder, so it imports nothing from the rest of batchlib.
"""
