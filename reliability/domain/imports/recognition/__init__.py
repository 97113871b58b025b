"""Works out what each column of a log means, from its whole heading and its values."""
