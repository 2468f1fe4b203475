"""Launching SCOOP on a hostfile's machines, with this process as its origin.

SCOOP's own launcher loses the exit code, passes the arguments through remote shells and turns off
ssh's host key check. Here the broker and the origin stay in this process, and the workers are
told nothing but the broker's address.
"""

import re
import shlex
import socket
import sys
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from subprocess import PIPE, STDOUT, Popen
from typing import Any

from deap_vega.formats.files import quote, read_text
from deap_vega.model import InputError
from deap_vega.model.values import printable
from deap_vega.parallel.watchdog import broker_lost, under_scoop

_LINE = re.compile(r"([A-Za-z0-9_][\w.@-]*)(?:\s+(?:slots=)?([1-9]\d{0,3}))?", re.ASCII)
_FAREWELL = re.compile(r"(Shared c|C)onnection to \S+ closed\.")  # ssh's, after the real cause
_HERE = "127.0.0.1"
# With a terminal of its own, the remote side is hung up on when ssh ends.
_SSH = ["ssh", "-tt", "-x", "-oBatchMode=yes", "-oConnectTimeout=10", "-oServerAliveInterval=30"]
_counting = threading.Lock()


def read_hostfile(path: Path) -> Counter[str]:
    """Workers by host. This machine is `127.0.0.1`, and always has one: the origin."""
    try:
        lines = read_text(path).splitlines()
    except InputError as error:
        raise error.within(path) from None
    hosts: Counter[str] = Counter()
    for number, line in enumerate(lines, 1):
        if words := " ".join(line.partition("#")[0].split()):
            if not (match := _LINE.fullmatch(words)):
                raise InputError(
                    f"{path}: line {number}: expected a host name and a number of workers, "
                    f"such as 'node1 8', not {quote(words)}"
                )
            here = match[1].lower() in ("localhost", socket.gethostname().lower())
            hosts[_HERE if here else match[1]] += int(match[2] or 1)
    if not hosts:
        raise InputError(f"{path}: the hostfile names no host")
    hosts[_HERE] = max(hosts[_HERE], 1)
    return hosts


def run_on_cluster(hostfile: Path, program: Path, work: Callable[[], int]) -> int:
    """Start workers that import `program`, and return what `work` returns as SCOOP's origin."""
    if under_scoop():
        raise InputError("--cluster starts SCOOP itself: leave out one or the other")
    hosts = read_hostfile(hostfile)
    # Of several routes, one that leaves this machine is the one that all hosts can use.
    routes = [_own_address(hostfile, host) for host in hosts]
    address = min(routes, key=lambda route: route.startswith("127."))
    task_port, meta_port = _start_broker(address)
    flags = [f"--size={hosts.total()}", f"--brokerHostname={address}", "--workingDirectory=."]
    flags += [f"--taskPort={task_port}", f"--metaPort={meta_port}", str(program)]
    _become_origin(flags)
    with ExitStack() as stack:
        for host, count in (hosts - Counter([_HERE])).items():
            for command, workers in _commands(host, count, flags):
                stack.enter_context(_launched(command, host, workers))
        return _as_root_task(work)


def _own_address(hostfile: Path, host: str) -> str:
    """The address at which a host reaches this one. Connecting by UDP sends nothing."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        try:
            probe.connect((host.rpartition("@")[2], 22))
        except OSError as error:
            raise InputError(f"{hostfile}: cannot reach {host}: {error.strerror}") from None
        return str(probe.getsockname()[0])


def _start_broker(address: str) -> tuple[int, int]:
    import zmq
    from scoop.broker.brokerzmq import Broker

    broker = Broker(f"tcp://{address}:*", f"tcp://{address}:*")
    # As SCOOP sets it, a task for a worker that has died ends the broker.
    broker.task_socket.setsockopt(zmq.ROUTER_MANDATORY, 0)
    threading.Thread(target=broker.run, daemon=True).start()
    return broker.t_sock_port, broker.info_sock_port


def _commands(host: str, count: int, flags: list[str]) -> list[tuple[list[str], int]]:
    """Each command to run here, and how many workers it starts."""
    python = [sys.executable, "-P", "-m"]  # -P: a random.py in the user's folder is not imported
    if host == _HERE:
        return [([*python, "scoop.bootstrap.__main__", *flags], 1)] * count
    remote = [*python, "scoop.launch.__main__", str(count), "0", *flags]
    return [([*_SSH, host, shlex.join(remote)], count)]


@contextmanager
def _launched(command: list[str], host: str, workers: int) -> Iterator[None]:
    # In a session of its own it is spared Ctrl-C. It ends when the broker goes, however that is.
    pipes: dict[str, Any] = {"stdin": PIPE, "stdout": PIPE, "stderr": STDOUT}
    process = Popen(command, start_new_session=True, **pipes)
    threading.Thread(target=_follow, args=(process, host, workers), daemon=True).start()
    try:
        yield
    finally:
        broker_lost.set()
        process.kill()
        process.wait()


def _follow(process: "Popen[bytes]", host: str, workers: int) -> None:
    """If the process ends before the run does, say so with its last words."""
    import scoop

    lines = (line.decode(errors="replace").strip() for line in process.stdout or ())
    last = deque((line for line in lines if line and not _FAREWELL.fullmatch(line)), maxlen=1)
    code = process.wait()
    if not broker_lost.is_set():
        cause = printable(last[0]) if last else f"exit code {code}"
        what = "a worker" if workers == 1 else f"{workers} workers"
        print(f"deap-vega: lost {what} on {host}: {cause}", file=sys.stderr)
        with _counting:
            scoop.SIZE -= workers  # so that the roll call does not wait for them


def _become_origin(flags: list[str]) -> None:
    import scoop
    from scoop.bootstrap.__main__ import Bootstrap

    bootstrap = Bootstrap()
    bootstrap.makeParser()
    bootstrap.args = bootstrap.parser.parse_args(["--origin", *flags])
    bootstrap.log = scoop.utils.initLogging(0)
    bootstrap.setScoop()


def _as_root_task(work: Callable[[], int]) -> int:
    import scoop
    from scoop import futures  # it picks its transport on import, so the origin is set up first

    outcome: list[int | BaseException] = []

    def root() -> None:
        try:
            outcome.append(work())
        except BaseException as error:  # SCOOP would print its traceback and exit with 1
            outcome.append(error)
        broker_lost.set()  # from here on, a worker that ends is no news

    try:
        futures._startup(root)
    finally:
        scoop.IS_RUNNING = False
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]
