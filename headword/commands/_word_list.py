"""Read the input of the commands that take a word a line."""

from formats.input.text_file import read_lines
from models_engine.common.errors import InputError


def read_word_list(path: str) -> list[str]:
    """The words in their order, repeats included. Blank lines are passed over."""
    words = []
    for number, line in enumerate(read_lines(path), 1):
        if "\t" in line.strip():
            raise InputError("The line has several columns.", "Give one word a line.", file=path, line=number)
        if line.strip():
            words.append(line.strip())
    return words
