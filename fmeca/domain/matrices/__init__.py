"""Risk matrices, and criticality rolled up to elements and subsets."""
