"""A push service and its browsers on loopback, written from RFC 8030, 8188, 8291 and 8292."""

import hmac
import json
import re
import secrets
import socket
import ssl
import time
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import trustme
from cryptography.exceptions import InvalidSignature, InvalidTag
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.utils import encode_dss_signature
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

HOST = "fcm.googleapis.com"
P256 = ec.SECP256R1()


def encode(octets):
    return urlsafe_b64encode(octets).decode().rstrip("=")


def decode(text):
    return urlsafe_b64decode(text + "==")


def point_of(key):
    return key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)


def decrypt(body, key, auth):
    def hkdf(salt, secret, info, length):
        return hmac.digest(hmac.digest(salt, secret, "sha256"), info + b"\1", "sha256")[:length]

    salt, record_size, sender, record = body[:16], int.from_bytes(body[16:20]), body[21:86], body[86:]
    assert body[20] == 65, "The key id is the sender's uncompressed point"
    assert len(record) <= record_size, "A push is one record"
    shared = key.exchange(ec.ECDH(), ec.EllipticCurvePublicKey.from_encoded_point(P256, sender))
    secret = hkdf(auth, shared, b"WebPush: info\0" + point_of(key) + sender, 32)
    cipher = AESGCM(hkdf(salt, secret, b"Content-Encoding: aes128gcm\0", 16))
    padded = cipher.decrypt(hkdf(salt, secret, b"Content-Encoding: nonce\0", 12), record, None).rstrip(b"\0")
    assert padded.endswith(b"\2"), "The last record ends with 2"
    return padded[:-1]


def check_vapid(header, server_key):
    token, key = re.fullmatch(r"vapid t=([\w.-]+), ?k=([\w-]+)", header).groups()
    assert key == server_key, "The subscription is restricted to another key"
    head, claims, signature = map(decode, token.split("."))
    assert (json.loads(head)["alg"], len(signature)) == ("ES256", 64)
    ec.EllipticCurvePublicKey.from_encoded_point(P256, decode(key)).verify(
        encode_dss_signature(int.from_bytes(signature[:32]), int.from_bytes(signature[32:])),
        token.rpartition(".")[0].encode(),
        ec.ECDSA(SHA256()),
    )
    claims = json.loads(claims)
    assert claims["aud"] == f"https://{HOST}"
    assert 0 < claims["exp"] - time.time() <= 24 * 3600
    assert claims["sub"].startswith(("mailto:", "https://"))


class Browser:
    def __init__(self, server_key):
        self.server_key, self.key, self.auth = (
            server_key,
            ec.generate_private_key(P256),
            secrets.token_bytes(16),
        )
        self.path = f"/fcm/send/{secrets.token_urlsafe()}:{secrets.token_urlsafe()}"
        self.shown, self.answers = [], []

    def to_json(self):
        keys = {"p256dh": encode(point_of(self.key)), "auth": encode(self.auth)}
        return {"endpoint": f"https://{HOST}{self.path}", "expirationTime": None, "keys": keys}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        try:
            status = self.take(body)
        except (AssertionError, AttributeError, KeyError, ValueError, InvalidSignature, InvalidTag) as fault:
            self.server.faults.append(fault)
            status = 400
        self.send_response(status)
        self.send_header("Location", f"https://{HOST}/message/1")
        self.end_headers()

    def take(self, body):
        browser = self.server.browsers[self.path]
        check_vapid(self.headers["Authorization"], browser.server_key)
        assert self.headers["TTL"].isdecimal()
        assert self.headers.get("Urgency", "normal") in ("very-low", "low", "normal", "high")
        assert self.headers["Content-Encoding"] == "aes128gcm"
        assert len(body) <= 4096
        if browser.answers:
            return browser.answers.pop(0)
        content = json.loads(decrypt(body, browser.key, browser.auth))
        browser.shown.append(content | {"urgency": self.headers["Urgency"]})
        return 201


class PushService(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.browsers, self.faults, self.dialled = {}, [], []

    def subscribe(self, server_key):
        browser = Browser(server_key)
        self.browsers[browser.path] = browser
        return browser


@contextmanager
def push_service(monkeypatch, folder):
    """Meanwhile `HOST` leads here, over TLS. Any other name is noted in `dialled`, and is not found."""
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(HOST).configure_cert(tls)
    authority.cert_pem.write_to_path(folder / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "authority.pem"))
    connect = socket.create_connection

    with PushService() as service:

        def dial(address, *more):
            service.dialled.append(address)
            if address != (HOST, 443):
                raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
            return connect(service.server_address, *more)

        monkeypatch.setattr(socket, "create_connection", dial)
        service.socket = tls.wrap_socket(service.socket, server_side=True)
        Thread(target=service.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield service
        finally:
            service.shutdown()
    assert service.faults == []
