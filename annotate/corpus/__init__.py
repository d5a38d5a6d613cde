"""Texts as they are stored: tokens, spellings, wording, places and the concordance."""
