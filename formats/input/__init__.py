"""From bytes to what a reader parses: text, XML and rows of cells."""
