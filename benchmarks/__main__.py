import argparse
import json
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

NAMES = ("fuzzy", "importing", "lifefit", "failure_log", "advice", "meeting", "scale")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Exits with 1 if a target is missed.")
    parser.add_argument("name", nargs="?", choices=NAMES, help="left out, all of them")
    parser.add_argument("--json", action="store_true", help="print the figures as one object")
    parser.add_argument("--logs", type=int, help="with `advice`: fewer logs a case, for a quick try")
    options = parser.parse_args()
    arguments = {}
    if options.logs is not None:
        if options.name != "advice" or options.logs < 1:
            parser.error("--logs goes with `advice`, and must be at least 1")
        arguments["logs"] = options.logs
    results, missed = {}, []
    for name in [options.name] if options.name else NAMES:
        benchmark = import_module(f"benchmarks.{name}")
        with ProcessPoolExecutor(1) as process:  # so that each starts afresh
            figures = results[name] = process.submit(benchmark.run, **arguments).result()
        lines = [name]
        for key, value in figures.items():
            low, high = benchmark.TARGETS.get(key, (None, None))
            target = f"  (at least {low})" if low is not None else f"  (at most {high})" if high is not None else ""
            if (low is not None and value < low) or (high is not None and value > high):
                missed.append(f"{name}.{key}")
            lines.append(f"  {key}: {json.dumps(value)}{target}")
        if not options.json:
            print("\n".join(lines), flush=True)
    if options.json:
        print(json.dumps(results[options.name] if options.name else results, indent=2))
    if missed:
        print(f"Missed: {', '.join(missed)}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
