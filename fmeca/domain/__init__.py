"""The rules and every write, with no HTTP. Pages, the API and the commands all come here."""
