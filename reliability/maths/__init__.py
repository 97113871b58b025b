"""Plain functions on frozen dataclasses and arrays, with no Django."""
