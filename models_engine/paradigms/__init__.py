"""A word’s paradigm as a grammar gives it: which cells it has, their forms, and how they are laid out."""
