"""One parser and one writer for each kind of quantity; lists, plurals and escaping."""
