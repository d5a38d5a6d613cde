"""Corpora that come with their lemmas and grammar, each in its project's own format."""
