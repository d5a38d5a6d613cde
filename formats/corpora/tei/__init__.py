"""TEI texts, in P4 and P5."""
