"""Tagsets: the features and values that each part of speech takes, in the order and the words of a grammar."""
