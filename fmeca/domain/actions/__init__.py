"""Action plans, and the critical items that call for them."""
