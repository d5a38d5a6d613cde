"""What stands beside a text: its translations, and the vocabulary of a passage."""
