"""The reading edition: a zip of pages that need no server."""
