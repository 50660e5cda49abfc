"""The command, run as a user runs it."""

import os
import signal
import subprocess
import sys

COMMAND = [sys.executable, "-m", "kozue"]
PATIENCE = 300  # seconds


def kozue(*arguments, stdin="", environment=None, cwd=None):
    """Return the finished process, with its output decoded and its line ends untouched."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env=os.environ | (environment or {}),
        cwd=cwd,
        timeout=PATIENCE,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr
    return done


def started(*arguments, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A test run in the background ignores Ctrl-C, and its children would inherit that.
    on_interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes | options)
    finally:
        signal.signal(signal.SIGINT, on_interrupt)
