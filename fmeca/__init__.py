"""Systems, their failure modes, and everything a team does with them."""
