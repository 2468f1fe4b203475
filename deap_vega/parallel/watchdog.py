"""Noticing that SCOOP's broker has gone. SCOOP's own processes would wait for it for ever."""

import os
import signal
import sys
import threading

broker_lost = threading.Event()


def under_scoop() -> bool:
    """Whether SCOOP launched this process. SCOOP is never imported, or started, unasked."""
    return bool(getattr(sys.modules.get("scoop"), "IS_RUNNING", False))


def watch_broker() -> None:
    """Once the broker has gone, a worker exits, and the origin sets `broker_lost`."""
    import scoop
    import zmq

    def watch() -> None:
        socket = zmq.Context().socket(zmq.SUB)  # subscribed to nothing
        socket.setsockopt(zmq.HEARTBEAT_IVL, 5_000)
        socket.setsockopt(zmq.HEARTBEAT_TIMEOUT, 60_000)
        monitor = socket.get_monitor_socket(zmq.EVENT_DISCONNECTED | zmq.EVENT_CONNECT_RETRIED)
        socket.connect(f"tcp://{scoop.BROKER.hostname}:{scoop.BROKER.info_port}")
        monitor.recv_multipart()
        broker_lost.set()
        if not scoop.IS_ORIGIN:
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def join_scoop() -> None:
    """Prepare a process that SCOOP launched. A worker takes no task before this returns."""
    import scoop

    watch_broker()
    if not scoop.IS_ORIGIN:
        from deap_vega.kernels.warm import warm_up

        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the origin saves the run, then ends it
        warm_up(announce=False)


def leave_scoop() -> None:
    """SCOOP's own farewell to a broker that has gone hangs or prints a traceback: skip it."""
    if broker_lost.is_set():
        sys.stdout.flush()
        os._exit(0)
