"""A server on the loopback interface that plays every provider, and the ways in which it can misbehave."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from provider_replies import Refused, reply


class Call(BaseHTTPRequestHandler):
    """One request. A behaviour is a function that answers it."""

    def do_GET(self):
        server = self.server
        server.calls.append(self)
        behaviour = server.next_behaviours.pop(0) if server.next_behaviours else server.behaviour
        with suppress(ConnectionError):
            try:
                behaviour(self)
            except Refused as refusal:
                self.send(refusal.args[1], status=refusal.args[0])

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.path).query))

    def good_body(self):
        return reply(urlsplit(self.path).path, self.query)

    def send(self, body, status=200, headers=None, length=True):
        self.send_response(status)
        promised = {"Content-Length": len(body)} if length else {}
        for name, value in (promised | (headers or {})).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format, *args):
        pass


class ProviderServer(ThreadingHTTPServer):
    """Answers with `next_behaviours` while there are any, and then with `behaviour`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Call)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.calls = []
        self.next_behaviours = []
        self.behaviour = behave
        self.closing = threading.Event()


@contextmanager
def serving():
    with ProviderServer() as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


def behave(call):
    call.send(call.good_body())


def sending(body=b"", status=200, headers=None, length=True):
    return lambda call: call.send(body, status, headers, length)


def edited(edit, length=True):
    return lambda call: call.send(edit(call.good_body()), length=length)


def stall(call):
    call.server.closing.wait(30)


def trickle(opening):
    """Sends `opening`, and then a byte now and then for ever."""

    def behaviour(call):
        call.wfile.write(opening)
        while not call.server.closing.wait(0.02):
            call.wfile.write(b"1")

    return behaviour


def cut_off(call):
    body = call.good_body()
    call.send(body[: len(body) // 2], headers={"Content-Length": len(body)})


cut_off_without_length = edited(lambda body: body[: len(body) // 2].rstrip(), length=False)
web_page = sending(b"<!DOCTYPE html>\n<html><body><h1>Down for maintenance</h1></body></html>\n")
