"""Life data: the fit of an element or a failure mode, and what it means."""
