"""A small neural edit transducer in NumPy, for when the examples are few."""
