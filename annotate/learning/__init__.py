"""A project's linker: when to train, training, the current model, its measures and caches."""
