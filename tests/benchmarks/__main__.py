"""Run the benchmarks and print their tables: python -m tests.benchmarks [AREA [ITS OPTIONS]]"""

import subprocess
import sys

AREAS = ("analysis", "optimisation", "window", "estimates", "usage", "replay", "formats", "reports", "panels")


def main(argv):
    if argv and argv[0] not in AREAS:
        sys.exit(f"{__doc__}\nThe areas: {', '.join(AREAS)}")
    status = 0
    for area in argv[:1] or AREAS:
        print(f"\n## {area}\n", flush=True)
        # A process each, so that one area's imports and memory do not count against the next.
        status |= subprocess.run([sys.executable, "-m", f"tests.benchmarks.{area}", *argv[1:]]).returncode
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
