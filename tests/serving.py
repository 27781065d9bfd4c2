"""A server of our own on a free loopback port, and requests to it."""

import http.client
import json
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit


@contextmanager
def running_server(*flags, **settings):
    command = [sys.executable, "-m", "derivations", "serve", "--port", "0", "--no-browser", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **settings) as server:
        try:
            address = server.stdout.readline().strip()
            assert address, "the server did not start"
            yield address
        finally:
            server.terminate()


def request(address, path, order=None, headers=None, method=None):
    """The status, and the body: decoded if it is JSON."""
    body = order if order is None or isinstance(order, bytes) else json.dumps(order).encode()
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
    try:
        sent = {"Content-Type": "application/json", **(headers or {})}
        connection.request(method or ("GET" if body is None else "POST"), path, body, sent)
        response = connection.getresponse()
        content = response.read()
        return response.status, json.loads(content) if "json" in response.getheader("Content-Type") else content
    finally:
        connection.close()
