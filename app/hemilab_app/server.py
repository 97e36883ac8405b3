"""Serve the pages."""

import errno
import gc
import logging
import os
import socket
import threading
import traceback
import webbrowser
from collections.abc import Sequence

import threadpoolctl
from panel.io.server import get_server
from tornado.iostream import StreamClosedError
from tornado.netutil import bind_sockets
from tornado.process import task_id
from tornado.websocket import WebSocketClosedError

from .pages import PAGES
from .shell.frame import builder, warm_up


def _free_port(ports: Sequence[int], address: str) -> int:
    """Return the first port that can be listened on, so that a failure comes before the slow start."""
    try:
        sockets = bind_sockets(ports[0], address)
    except OSError as error:
        if error.errno != errno.EADDRINUSE or len(ports) == 1:
            raise
        return _free_port(ports[1:], address)
    port: int = sockets[0].getsockname()[1]
    for each in sockets:
        each.close()
    return port


def _is_news(record: logging.LogRecord) -> bool:
    """Drop what the libraries log when a visitor leaves in the middle of an update, or of connecting."""
    _, error, trace = record.exc_info or (None, None, None)
    if isinstance(error, AssertionError):  # Tornado's, when Bokeh opens a socket that is already closed
        return [frame.name for frame in traceback.extract_tb(trace)[-1:]] != ["selected_subprotocol"]
    has_left = isinstance(error, WebSocketClosedError | StreamClosedError)
    return not has_left and record.msg != "Failed sending message as connection was closed"


def serve(
    *,
    ports: Sequence[int],
    address: str,
    processes: int,
    origins: Sequence[str],
    prefix: str,
    show: bool,
    warm: bool = False,
) -> None:
    """Serve until interrupted, on the first of ``ports`` that is free."""
    port = _free_port(ports, address)
    host = "127.0.0.1" if address in ("0.0.0.0", "::", "") else address
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}{prefix}/"
    hosts = ["localhost", "127.0.0.1", host, *([socket.gethostname().lower()] if host != address else [])]

    # The matrices are small, and visitors share the cores better than threads within one solve would.
    threadpoolctl.threadpool_limits(1)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for a library that is loaded later
    for page in PAGES if warm else PAGES[:1]:
        warm_up(page)  # before forking, so that every process starts warm

    gc.freeze()  # the collector need not walk the libraries' objects again at every visit

    server = get_server(
        {page.route: builder(page, PAGES, prefix) for page in PAGES},
        port=port,
        address=address,
        websocket_origin=[
            *origins,
            *(f"{name}:443" for name in origins if ":" not in name),
            *(f"{name}:{port}" for name in hosts if ":" not in name),
        ],
        num_procs=processes,
        prefix=prefix,
        liveness=True,
        location=False,
    )
    for name in ("asyncio", "tornado.application", "bokeh.server.views.ws"):
        logging.getLogger(name).addFilter(_is_news)
    server.start()
    if not task_id():
        print(f"hemilab is serving {url} (Ctrl+C stops it)", flush=True)
        if show:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.io_loop.start()
