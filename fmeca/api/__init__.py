"""What every REST route shares: addresses, errors, pagination."""
