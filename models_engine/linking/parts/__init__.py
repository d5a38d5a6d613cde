"""Written words that are several words of the dictionary: ܘܒܒܝܬܗ is and + in + house + his."""
