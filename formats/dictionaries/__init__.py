"""Readers and writers of dictionaries, a module for each format."""
