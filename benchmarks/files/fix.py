"""Times the whole check of a FIX log against simplefix, which only parses it.

`python -m benchmarks.files.fix write MESSAGES FILE` writes the log, and `parse QUOTES FILE` is the peer.
"""

import random
import statistics
import sys
from datetime import datetime, timedelta
from pathlib import Path

import simplefix

from benchmarks.files.runner import Runner

ENTRIES = 10  # In a MassQuote. Every other message is one, and the rest are Quotes.


def compare(runner: Runner, messages: int, rounds: int) -> str:
    """Times both programs on one log, and returns the tables of figures."""
    log = runner.folder / "quotes.log"
    result = runner.folder / "fix.csv"
    quotes = sum(ENTRIES if number % 2 else 1 for number in range(messages))
    runner.python("-m", __name__, "write", messages, log)
    ours, peer = [], []
    for _ in range(rounds):
        ours.append(runner.check_quotes(log, "--keep", "49", "--out", result))
        peer.append(runner.python("-m", __name__, "parse", quotes, log))
    with result.open() as rows:
        if sum(",ok," in row or ",too_wide," in row for row in rows) != quotes:
            raise SystemExit("The check did not judge every quote of the FIX log.")
    lines = [
        f"\nA FIX log of {messages:,} messages, {quotes:,} quotes, {log.stat().st_size / 2**20:,.0f} MiB.\n",
        "| Program | Seconds | CPU seconds | Peak MiB | Quotes a second |\n|---|--:|--:|--:|--:|",
    ]
    times = []
    for name, runs in (("widthdesk check_quotes", ours), ("simplefix, only parsing", peer)):
        seconds, cpu_seconds, mebibytes = map(statistics.median, zip(*runs, strict=True))
        lines.append(
            f"| {name} | {seconds:.2f} | {cpu_seconds:.2f} | {mebibytes:,.0f} | {quotes / seconds:,.0f} |"
        )
        times.append(seconds)
    lines.append("\n| Target | Measured | Met |\n|---|--:|---|")
    our_seconds, peer_seconds = times
    met = "yes" if our_seconds < peer_seconds else "NO"
    lines.append(f"| Faster than simplefix | {peer_seconds / our_seconds:.1f}x | {met} |")
    return "\n".join(lines)


def write(messages: int, path: Path) -> None:
    """Writes a log with a message on each line, as an engine does, each with a time of its own."""
    from benchmarks.files.data import CLASSES

    chance = random.Random(1)
    with path.open("wb") as file:
        for number in range(messages):
            symbol = chance.choice(CLASSES)
            is_mass = number % 2 == 1
            fields = ["8=FIX.4.4", f"35={'i' if is_mass else 'S'}", "49=MM1", "56=EXCH", f"34={number + 1}"]
            sent = datetime(2013, 4, 1, 13, 30) + timedelta(hours=6.5) * number / messages
            fields += [f"52={sent:%Y%m%d-%H:%M:%S.%f}"[:-3], f"117=Q{number}"]
            if is_mass:
                fields += ["296=1", "302=1", f"311={symbol}", f"295={ENTRIES}"]
            for entry in range(ENTRIES if is_mass else 1):
                bid = chance.randrange(5, 5000)
                if is_mass:
                    fields.append(f"299={entry}")
                fields += [f"55={symbol}", "167=OPT", "541=20130518"]
                fields += [f"201={entry % 2}", f"202={chance.randrange(1, 400) * 2.5}", f"132={bid / 100}"]
                fields += [f"133={(bid + chance.randrange(1, 550)) / 100}", "134=10", "135=10"]
            message = simplefix.FixMessage()
            message.append_strings(fields)
            file.write(message.encode() + b"\n")


def parse(quotes: int, path: Path) -> None:
    """Parses the log with simplefix, and checks that it finds this many quotes.

    It is quickest a line at a time, since it copies what is left of its buffer after each message.
    """
    parser = simplefix.FixParser()
    with path.open("rb") as file:
        for line in file:
            parser.append_buffer(line[:-1])
            quotes -= int(parser.get_message().get(295) or 1)
    if quotes:
        raise SystemExit("simplefix did not find every quote.")


if __name__ == "__main__":
    action, count, path = sys.argv[1:]
    if action == "write":
        write(int(count), Path(path))
    else:
        parse(int(count), Path(path))
