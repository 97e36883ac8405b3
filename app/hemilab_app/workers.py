"""Share the visitors evenly between forked processes.

All processes accept from one socket, and whichever is idle takes a whole burst. That suits files. But a
visitor stays for as long as their WebSocket, so each of those is handed to the process that has the fewest.
"""

import asyncio
import multiprocessing
import os
import re
import socket
from collections.abc import Callable
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.iostream import IOStream
from tornado.netutil import add_accept_handler
from tornado.process import fork_processes

_VISITOR = re.compile(rb"GET \S*/ws[ ?]")
_FIRST_BYTES = 1024
_IDLE_SECONDS = 600  # browsers open connections before they need them


class _Visitor(IOStream):
    """Tells when it closes, and sends all that is written in one turn of the event loop together."""

    def __init__(self, connection: socket.socket, closed: Callable[[], None]) -> None:
        super().__init__(connection)
        self._on_closed = closed
        self._corked = False

    def write_to_fd(self, data: memoryview) -> int:
        if not self._corked and hasattr(socket, "TCP_CORK"):
            self._cork(True)
            asyncio.get_running_loop().call_soon(self._cork, False)
        return super().write_to_fd(data)

    def _cork(self, corked: bool) -> None:
        self._corked = corked
        if not self.closed():
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, corked)

    def close_fd(self) -> None:
        super().close_fd()
        self._on_closed()


class Worker:
    """Making one forks. It returns in each new process, while the first only restarts those that fail."""

    def __init__(self, count: int) -> None:
        self._visitors = multiprocessing.Array("i", count)
        self._channels = [socket.socketpair(type=socket.SOCK_DGRAM) for _ in range(count)]
        self._lifeline, held = os.pipe()
        self.index = fork_processes(count)
        os.close(held)
        self._visitors[self.index] = 0
        self._sorting: set[asyncio.Task[None]] = set()

    async def serve(self, server: HTTPServer, sockets: list[socket.socket]) -> None:
        """Give connections to this process's server, until the first process has ended."""
        self._server, loop, orphaned = server, asyncio.get_running_loop(), asyncio.Event()
        loop.add_reader(self._channels[self.index][0], self._take_over)
        loop.add_reader(self._lifeline, orphaned.set)
        for each in sockets:
            add_accept_handler(each, self._accept)
        await orphaned.wait()

    def _accept(self, connection: socket.socket, address: Any) -> None:
        connection.setblocking(False)
        self._sorting.add(task := asyncio.create_task(self._sort(connection, address)))
        task.add_done_callback(self._sorting.discard)

    async def _sort(self, connection: socket.socket, address: Any) -> None:
        try:
            await _readable(connection)
            is_visitor = _VISITOR.match(connection.recv(_FIRST_BYTES, socket.MSG_PEEK))
        except OSError:  # a time-out is one too
            connection.close()
            return
        if not is_visitor:
            self._server.handle_stream(IOStream(connection), address)
            return
        with self._visitors.get_lock():
            counts = self._visitors[:]
            self._visitors[chosen := counts.index(min(counts))] += 1
        with connection:  # in a thread, since a busy process's channel may be full
            await asyncio.to_thread(socket.send_fds, self._channels[chosen][1], [b"."], [connection.fileno()])

    def _take_over(self) -> None:
        (descriptor,) = socket.recv_fds(self._channels[self.index][0], 1, 1)[1]
        stream = _Visitor(socket.socket(fileno=descriptor), self._count_out)
        try:
            self._server.handle_stream(stream, stream.socket.getpeername())
        except OSError:  # they have left already
            stream.close()

    def _count_out(self) -> None:
        with self._visitors.get_lock():
            self._visitors[self.index] -= 1


async def _readable(connection: socket.socket) -> None:
    loop, ready = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(connection, ready.set)
    try:
        await asyncio.wait_for(ready.wait(), _IDLE_SECONDS)
    finally:
        loop.remove_reader(connection)
