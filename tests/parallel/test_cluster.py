import os
import signal
import socket

import pytest

from deap_vega import InputError
from deap_vega.parallel.cluster import read_hostfile
from tests.parallel.launching import PLAIN, TUNED, essence, flags, undisturbed

# It stands in for ssh: 127.0.0.2 is a host that answers, and any other one is down.
SSH = """#!/bin/sh
echo "$@" >> "$0.log"
while [ $# -gt 2 ]; do shift; done
[ "$1" = 127.0.0.2 ] && cd / && exec sh -c "$2"
echo "ssh: connect to host $1 port 22: Connection refused" >&2
exit 255
"""


def start(lab, hosts, *words, **options):
    (lab.folder / "hosts").write_text(hosts)
    (lab.folder / "deap_vega.main").unlink()  # --cluster needs no launcher
    ssh = lab.folder / "bin" / "ssh"
    ssh.parent.mkdir()
    ssh.write_text(SSH)
    ssh.chmod(0o755)
    path = f"{ssh.parent}{os.pathsep}{os.environ['PATH']}"
    return lab.start(*PLAIN, *words, "--cluster=hosts", PATH=path, **options)


def test_a_hostfile_counts_workers_by_host(tmp_path):
    path = tmp_path / "hosts"
    text = f"# ours\nnode1 8\nme@node2\tslots=2 # big\n\nnode1\n{socket.gethostname()}\xa03\n"
    path.write_text(text, encoding="utf-16")
    assert read_hostfile(path) == {"node1": 9, "me@node2": 2, "127.0.0.1": 3}
    path.write_text("node1")
    assert read_hostfile(path) == {"node1": 1, "127.0.0.1": 1}


@pytest.mark.parametrize("line", ["-oOption=1", "a;b", "$(a) 2", "a 0", "a -1", "a 2 3", "a 10000"])
def test_a_bad_line_of_a_hostfile_is_named(tmp_path, line):
    (tmp_path / "hosts").write_text(f"node1 2\n{line}\n")
    with pytest.raises(InputError, match="hosts: line 2: expected a host name"):
        read_hostfile(tmp_path / "hosts")


@pytest.mark.parametrize(("text", "cause"), [("", "empty"), ("# none\n", "names no host")])
def test_a_hostfile_without_hosts_is_refused(tmp_path, text, cause):
    (tmp_path / "hosts").write_text(text)
    with pytest.raises(InputError, match=f"hosts: .*{cause}"):
        read_hostfile(tmp_path / "hosts")


def test_each_host_works_and_one_that_is_down_is_named(lab):
    name = 'it\'s $(my) "plan".json'
    (lab.folder / "project.json").rename(lab.folder / name)
    run = start(lab, "127.0.0.2\n127.0.0.3 4\n", name, *flags(TUNED)[1:]).finish()
    assert (run.code, essence(run.result)) == (0, undisturbed(TUNED))
    assert len(run.who("epoch")) == 2
    assert "lost 4 workers on 127.0.0.3: ssh: connect to host 127.0.0.3" in run.err
    assert run.result["parameters"]["workers"] == 2
    assert "plan" not in (lab.folder / "bin" / "ssh.log").read_text()


@pytest.mark.parametrize(
    ("words", "code"), [(["--deadline=1", "--algorithm=vega", "--json"], 1), (["missing.json"], 2)]
)
def test_the_exit_code_is_the_true_one(lab, words, code):
    run = start(lab, "localhost 2", *words, fault="unwatched").finish()
    assert run.code == code
    assert "lost" not in run.err


def test_ctrl_c_gives_the_best_so_far(lab):
    run = start(lab, "localhost 2", *flags(TUNED), fault="hold").wait_for("held")
    os.killpg(run.process.pid, signal.SIGINT)
    assert (run.finish().code, run.result["status"], run.err) == (130, "feasible", "")


def test_workers_end_when_the_origin_is_killed(lab):
    run = start(lab, "localhost 2\n127.0.0.2", *flags(TUNED), fault="hold").wait_for("held")
    assert len(run.living()) == 4  # with the one that starts the other host's workers
    run.process.kill()
    assert not run.finish().living()
