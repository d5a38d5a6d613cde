"""TEI dictionaries, in P4, P5 and Lex-0."""
