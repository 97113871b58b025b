"""Timing, and running another library in an environment of its own."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

_HERE = Path(__file__).parent


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def ask_peer(requirement: str, script: str, question: object) -> Any:
    """Runs peers/`script` with that package, which is installed on first use. JSON goes in and comes out."""
    folder = _HERE.parent / f".venv-{requirement.replace('==', '-')}"
    python = folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", requirement], check=True, stdout=sys.stderr)
        (folder / "ready").touch()
    # -I keeps this project's packages off the peer's path.
    command = [str(python), "-I", str(_HERE / "peers" / script)]
    return json.loads(
        subprocess.run(command, input=json.dumps(question), text=True, stdout=subprocess.PIPE, check=True).stdout
    )
