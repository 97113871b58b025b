"""Using earlier work again: copies, and suggested wording."""
