"""Speed and load figures. `python -m benchmarks --help` lists them."""
