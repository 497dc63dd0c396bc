"""The sentences and tables about every result, the same in the terminal, on the page and in the JSON."""
