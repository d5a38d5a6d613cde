"""Linking words: decisions, blind passages, notes, suggestions, and the page that the reader gets."""
