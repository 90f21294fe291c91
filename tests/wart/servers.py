"""Serves the working folder on loopback, prints the port, and ends with its input."""

import os
import ssl
import sys
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler


def https() -> int:
    server = HTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert.pem", "key.pem")
    server.socket = context.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever).start()
    return server.server_port


def ftp() -> int:
    from pyftpdlib.authorizers import DummyAuthorizer
    from pyftpdlib.handlers import FTPHandler
    from pyftpdlib.servers import FTPServer

    FTPHandler.authorizer = DummyAuthorizer()
    FTPHandler.authorizer.add_user("clerk", "sesame", ".", perm="elrw")
    FTPHandler.authorizer.add_user("a@b", "p/w:1", ".", perm="elrw")
    server = FTPServer(("127.0.0.1", 0), FTPHandler)
    threading.Thread(target=server.serve_forever).start()
    return server.address[1]


print({"https": https, "ftp": ftp}[sys.argv[1]](), flush=True)
sys.stdin.read()
os._exit(0)
