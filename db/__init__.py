"""What SQLite and PostgreSQL need in order to behave alike, and quickly, on millions of rows."""
