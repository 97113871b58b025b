"""Rating scales and criticality methods. The mathematics is in `maths`."""
