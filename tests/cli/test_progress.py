import io
import subprocess
import sys
from decimal import Decimal

import pytest

from deap_vega.cli.progress import live_progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def terminal(monkeypatch):
    for name in ("TTY_COMPATIBLE", "TTY_INTERACTIVE", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")
    return Terminal()


@pytest.mark.parametrize(
    ("limit", "objective", "bound", "words"),
    [
        (10, None, None, "no schedule yet"),
        (None, Decimal("43.00"), None, "best 43"),
        (10, Decimal("1200.50"), Decimal(1100), "best 1,200.50, lower bound 1,100: at most 8.4%"),
    ],
)
def test_a_terminal_sees_the_standing(limit, objective, bound, words, terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    stdout = sys.stdout
    with live_progress(limit) as show:
        show(1.5, objective, bound, 48210, "[searching]")
        assert sys.stdout is stdout
    for expected in (words, "48,210 schedules", "[searching]"):
        assert expected in terminal.getvalue()


def test_the_cursor_comes_back_after_an_interrupt(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    with pytest.raises(KeyboardInterrupt), live_progress(10):
        raise KeyboardInterrupt
    assert "\x1b[?25h" in terminal.getvalue() and sys.stderr is terminal


def test_piped_it_is_silent_and_loads_no_display():
    script = """
import sys
from deap_vega.cli.progress import live_progress
with live_progress(1) as show:
    show(0.5, None, None, 1, "searching")
assert "rich" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
