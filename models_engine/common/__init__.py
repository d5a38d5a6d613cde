"""What several kinds of model share: folding, tags, errors and model files."""
