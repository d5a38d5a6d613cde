"""Expressions: several words of a sentence, adjacent or not, that are linked together to one entry."""
