"""The `widthdesk` command's entry. It has a name of its own, so that no module of the user's can hide it."""

import sys
from pathlib import Path


def main() -> None:
    # Our packages have common names, such as `config` and `core`, and must win over any on PYTHONPATH.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    from config.cli import main

    main()


if __name__ == "__main__":
    main()
