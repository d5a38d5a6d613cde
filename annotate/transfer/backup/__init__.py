"""One whole project as a zip of tables: `contents` says what is in it, and docs/admin/backup.md how it is laid out."""

FORMAT = "headword-backup"
VERSION = 2
"""Raise it when an older release could no longer read a backup rightly, and keep reading the earlier ones."""

MANIFEST = "manifest.json"
FONT = "font"
