"""Readers and writers of texts, a module for each format."""
