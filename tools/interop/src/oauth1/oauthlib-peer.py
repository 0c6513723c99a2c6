"""oauthlib as a signer (sign), a client (flow URL) and a provider (serve PORT). The set-up is JSON in $SETUP."""

import json
import os
import sys
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from oauthlib import oauth1
from oauthlib.common import Request

SETUP = json.loads(os.environ["SETUP"])
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
PLACEMENTS = {"header": "AUTH_HEADER", "query": "QUERY", "body": "BODY"}


def client(**options: object) -> oauth1.Client:
    return oauth1.Client(SETUP["consumerKey"], SETUP["consumerSecret"], rsa_key=SETUP["privateKey"], **options)


def sign() -> None:
    signed = []
    for case in json.load(sys.stdin):
        url, headers, body = client(
            resource_owner_key=SETUP["token"],
            resource_owner_secret=SETUP["tokenSecret"],
            signature_method=case["signatureMethod"],
            signature_type=PLACEMENTS[case["placement"]],
            realm=case.get("realm"),
        ).sign(case["url"], case["method"], case.get("body"), case["headers"])
        signed.append({"method": case["method"], "url": url, "headers": headers, "body": body})
    json.dump(signed, sys.stdout)


def send(method: str, url: str, headers: dict[str, str], body: str | None) -> tuple[int, str, str]:
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc)
    connection.request(method, f"{parts.path}?{parts.query}", body, headers)
    response = connection.getresponse()
    return response.status, response.read().decode(), response.getheader("Location", "")


def flow(base: str) -> None:
    def ask(path: str, **options: object) -> dict[str, str]:
        return dict(parse_qsl(send("POST", *client(**options).sign(base + path, "POST"))[1]))

    def holding(token: dict[str, str]) -> dict[str, str]:
        return {"resource_owner_key": token["oauth_token"], "resource_owner_secret": token["oauth_token_secret"]}

    temporary = ask("/initiate", callback_uri="http://127.0.0.1/ready?x=1")
    location = send("GET", f"{base}/authorize?oauth_token={temporary['oauth_token']}", {}, None)[2]
    verifier = dict(parse_qsl(urlsplit(location).query))["oauth_verifier"]
    access = ask("/token", verifier=verifier, **holding(temporary))
    reused = ask("/token", verifier=verifier, **holding(temporary))
    request = client(**holding(access)).sign(base + "/photos?size=a+b", "POST", "title=%C3%A9", FORM)
    first, replay = (send("POST", *request)[1] for _ in range(2))
    json.dump({"first": first, "replay": replay, "reused": reused.get("oauth_problem")}, sys.stdout)


class Validator(oauth1.RequestValidator):
    enforce_ssl = False
    dummy_client = dummy_request_token = dummy_access_token = "dummy"

    def __init__(self) -> None:
        self.secrets = {SETUP["token"]: SETUP["tokenSecret"]}
        self.callbacks: dict[str, str] = {}
        self.verifiers: dict[str, str] = {}
        self.nonces: set[str] = set()

    def agree(self, *_: object, **__: object) -> bool:
        return True

    validate_realms = validate_requested_realms = validate_redirect_uri = agree

    def no_realms(self, *_: object) -> list[str]:
        return []

    get_default_realms = get_realms = no_realms

    def check_realms(self, realms: list[str]) -> bool:
        return True

    def validate_client_key(self, key: str, request: object) -> bool:
        return key == SETUP["consumerKey"]

    def get_client_secret(self, key: str, request: object) -> str:
        return SETUP["consumerSecret"]

    def get_rsa_key(self, key: str, request: object) -> str:
        return SETUP["publicKey"]

    def get_access_token_secret(self, key: str, token: str, request: object) -> str:
        return self.secrets.get(token, "unknown")

    get_request_token_secret = get_access_token_secret

    def validate_access_token(self, key: str, token: str, request: object) -> bool:
        return token in self.secrets and token not in self.callbacks

    def validate_request_token(self, key: str, token: str, request: object) -> bool:
        return token in self.callbacks

    def verify_request_token(self, token: str, request: object) -> bool:
        return token in self.callbacks

    def validate_timestamp_and_nonce(self, key: str, timestamp: str, nonce: str, *_: object, **__: object) -> bool:
        fresh = nonce not in self.nonces
        self.nonces.add(nonce)
        return fresh

    def save_access_token(self, token: dict[str, str], request: object) -> None:
        self.secrets[token["oauth_token"]] = token["oauth_token_secret"]

    def save_request_token(self, token: dict[str, str], request: Request) -> None:
        self.save_access_token(token, request)
        self.callbacks[token["oauth_token"]] = request.redirect_uri

    def invalidate_request_token(self, key: str, token: str, request: object) -> None:
        del self.secrets[token], self.callbacks[token]

    def get_redirect_uri(self, token: str, request: object) -> str:
        return self.callbacks[token]

    def save_verifier(self, token: str, verifier: dict[str, str], request: object) -> None:
        self.verifiers[token] = verifier["oauth_verifier"]

    def validate_verifier(self, key: str, token: str, verifier: str, request: object) -> bool:
        return self.verifiers.get(token) == verifier


class Provider(BaseHTTPRequestHandler):
    validator = Validator()
    endpoints = oauth1.WebApplicationServer(validator)

    def answer(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        request = (f"http://{self.headers['Host']}{self.path}", self.command, body, dict(self.headers))
        step = {
            "/initiate": self.endpoints.create_request_token_response,
            "/authorize": self.endpoints.create_authorization_response,
            "/token": self.endpoints.create_access_token_response,
        }.get(urlsplit(self.path).path)
        if step:
            headers, text, status = step(*request)
        else:
            valid, _ = self.endpoints.validate_protected_resource_request(*request)
            headers, text, status = {}, "", 200 if valid else 401
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write((text or "").encode())

    do_GET = do_POST = do_PUT = do_DELETE = answer


def serve(port: str) -> None:
    HTTPServer(("127.0.0.1", int(port)), Provider).serve_forever()


{"sign": sign, "flow": flow, "serve": serve}[sys.argv[1]](*sys.argv[2:])
