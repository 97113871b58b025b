"""Published studies to try the product on."""
