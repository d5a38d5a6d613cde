"""The cold start: what a dictionary and unlinked text say about each other, before any link."""
