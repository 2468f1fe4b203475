"""Launching SCOOP on a hostfile's machines, with this process as its origin.

SCOOP's own launcher loses the exit code, passes the arguments through remote shells and turns off
ssh's host key check. Here the broker and the origin stay in this process, and the workers are
told nothing but the broker's address.
"""

import re
import shlex
import socket
import subprocess
import sys
import tempfile
import threading
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from deap_vega.formats.files import read_text
from deap_vega.model import InputError
from deap_vega.parallel.watchdog import broker_lost, under_scoop

_LINE = re.compile(r"([A-Za-z0-9_][\w.@-]*)(?:\s+(?:slots=)?([1-9]\d{0,3}))?", re.ASCII)
_HERE = "127.0.0.1"
# With a terminal of its own, the remote side is hung up on when ssh ends.
_SSH = ["ssh", "-tt", "-x", "-oBatchMode=yes", "-oConnectTimeout=10", "-oServerAliveInterval=30"]


def read_hostfile(path: Path) -> Counter[str]:
    """Workers by host. This machine is `127.0.0.1`, and always has one: the origin."""
    try:
        lines = read_text(path).splitlines()
    except InputError as error:
        raise error.within(path) from None
    hosts: Counter[str] = Counter()
    for number, line in enumerate(lines, 1):
        if words := line.partition("#")[0].strip():
            if not (match := _LINE.fullmatch(words)):
                raise InputError(
                    f"{path}: line {number}: expected a host name and a number of workers, "
                    f"such as 'node1 8', not {words!r}"
                )
            here = match[1] in ("localhost", socket.gethostname())
            hosts[_HERE if here else match[1]] += int(match[2] or 1)
    if not hosts:
        raise InputError(f"{path}: the hostfile names no host")
    hosts[_HERE] = max(hosts[_HERE], 1)
    return hosts


def run_on_cluster(hostfile: Path, program: Path, work: Callable[[], int]) -> int:
    """Start workers that import `program`, and return what `work` returns as SCOOP's origin."""
    import zmq
    from scoop.broker.brokerzmq import Broker

    if under_scoop():
        raise InputError("--cluster starts SCOOP itself: leave out one or the other")
    hosts = read_hostfile(hostfile)
    address = _own_address(hostfile, hosts)
    broker = Broker(f"tcp://{address}:*", f"tcp://{address}:*")
    # As SCOOP sets it, a task for a worker that has died ends the broker.
    broker.task_socket.setsockopt(zmq.ROUTER_MANDATORY, 0)
    threading.Thread(target=broker.run, daemon=True).start()
    task_port, meta_port = broker.getPorts()
    flags = [f"--size={hosts.total()}", f"--brokerHostname={address}", "--workingDirectory=."]
    flags += [f"--taskPort={task_port}", f"--metaPort={meta_port}", str(program)]
    with ExitStack() as stack:
        for host, count in (hosts - Counter([_HERE])).items():
            log = stack.enter_context(tempfile.TemporaryFile())
            for command in _commands(host, count, flags):
                process = stack.enter_context(
                    subprocess.Popen(
                        command,
                        stdin=subprocess.PIPE,
                        stdout=log,
                        stderr=log,
                        start_new_session=True,
                    )
                )
                stack.callback(process.terminate)
                threading.Thread(
                    target=_report_failure, args=(host, process, log), daemon=True
                ).start()
        stack.callback(broker_lost.set)
        return _as_origin(flags, work)


def _own_address(hostfile: Path, hosts: Counter[str]) -> str:
    """The address at which the other hosts reach this one. Connecting by UDP sends nothing."""
    for host in hosts.keys() - {_HERE}:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.connect((host.rpartition("@")[2], 22))
            except OSError as error:
                raise InputError(f"{hostfile}: cannot reach {host}: {error.strerror}") from None
            return str(probe.getsockname()[0])
    return _HERE


def _commands(host: str, count: int, flags: list[str]) -> list[list[str]]:
    if host == _HERE:
        return [[sys.executable, "-m", "scoop.bootstrap.__main__", *flags]] * count
    remote = [sys.executable, "-m", "scoop.launch.__main__", str(count), "0", *flags]
    return [[*_SSH, host, shlex.join(remote)]]


def _report_failure(host: str, process: "subprocess.Popen[bytes]", log: IO[bytes]) -> None:
    if process.wait() and not broker_lost.wait(0.2):
        log.seek(0)
        last = log.read().decode(errors="replace").strip().splitlines()[-1:]
        print(f"deap-vega: lost a worker on {host}", *map(ascii, last), file=sys.stderr)


def _as_origin(flags: list[str], work: Callable[[], int]) -> int:
    import scoop
    from scoop.bootstrap.__main__ import Bootstrap

    bootstrap = Bootstrap()
    bootstrap.makeParser()
    bootstrap.args = bootstrap.parser.parse_args(["--origin", *flags])
    bootstrap.log = scoop.utils.initLogging(0)
    bootstrap.setScoop()
    from scoop import futures  # it picks its transport on import, from the settings above

    outcome: list[int | BaseException] = []

    def root() -> None:
        try:
            outcome.append(work())
        except BaseException as error:  # SCOOP would print its traceback and exit with 1
            outcome.append(error)

    try:
        futures._startup(root)
    finally:
        scoop.IS_RUNNING = False
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]
