"""A server app that signs in by OIDC's code flow with PKCE, on Python's standard library alone.

It knows nothing of sandboxes: the code and the access token carry theirs.
"""

import base64
import hashlib
import hmac
import json
import os
import secrets
import time
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit
from urllib.request import Request, urlopen

ISSUER = os.environ["OIDC_ISSUER"]
CLIENT_ID = os.environ["OIDC_CLIENT_ID"]
CLIENT_SECRET = os.environ["OIDC_CLIENT_SECRET"]
PORT = int(os.environ["PORT"])
REDIRECT_URI = f"http://localhost:{PORT}/callback"
SKEW_SECONDS = 60
SHA256_DIGEST_INFO = bytes.fromhex("3031300d060960864801650304020105000420")

attempts = {}
sessions = {}


class Refused(Exception):
    pass


def require(holds, cause):
    if not holds:
        raise Refused(cause)


def fetch_json(url, form=None, authorization=None):
    headers = {"Authorization": authorization} if authorization else {}
    with urlopen(Request(url, form and urlencode(form).encode(), headers), timeout=10) as response:
        return json.load(response)


def discover():
    provider = fetch_json(f"{ISSUER}/.well-known/openid-configuration")
    require(provider["issuer"] == ISSUER, "discovery names another issuer")
    return provider


def decode(text):
    return base64.urlsafe_b64decode(text + "=" * (-len(text) % 4))


def is_signed_by(jwk, message, signature):
    """RS256 as in RFC 8017 §8.2.2. In production, use a JOSE library."""
    modulus, exponent = (int.from_bytes(decode(jwk[name]), "big") for name in "ne")
    size = (modulus.bit_length() + 7) // 8
    number = int.from_bytes(signature, "big")
    if len(signature) != size or number >= modulus:
        return False
    digest = SHA256_DIGEST_INFO + hashlib.sha256(message).digest()
    expected = b"\0\1" + b"\xff" * (size - len(digest) - 3) + b"\0" + digest
    return hmac.compare_digest(pow(number, exponent, modulus).to_bytes(size, "big"), expected)


def verify_id_token(token, provider, nonce):
    """OpenID Connect Core §3.1.3.7."""
    head, body, signature = token.split(".")
    header, claims = json.loads(decode(head)), json.loads(decode(body))
    require(header.get("alg") == "RS256", "alg is not RS256")
    keys = [key for key in fetch_json(provider["jwks_uri"])["keys"] if key["kid"] == header.get("kid")]
    require(keys, "unknown kid")
    require(is_signed_by(keys[0], f"{head}.{body}".encode(), decode(signature)), "bad signature")
    require(claims.get("iss") == ISSUER, "wrong issuer")
    require(claims.get("aud") in (CLIENT_ID, [CLIENT_ID]), "wrong audience")
    require(claims.get("exp", 0) > time.time() - SKEW_SECONDS, "expired")
    require(claims.get("nonce") == nonce, "wrong nonce")
    require("sub" in claims and "iat" in claims, "missing sub or iat")
    return claims


def start_sign_in():
    attempt = {name: secrets.token_urlsafe(32) for name in ("state", "nonce", "verifier")}
    challenge = base64.urlsafe_b64encode(hashlib.sha256(attempt["verifier"].encode()).digest())
    query = {
        "client_id": CLIENT_ID,
        "redirect_uri": REDIRECT_URI,
        "response_type": "code",
        "scope": "openid email",
        "state": attempt["state"],
        "nonce": attempt["nonce"],
        "code_challenge": challenge.rstrip(b"="),
        "code_challenge_method": "S256",
    }
    return attempt, f"{discover()['authorization_endpoint']}?{urlencode(query)}"


def finish_sign_in(attempt, query):
    require(attempt and query.get("state") == attempt["state"], "wrong state")
    require("code" in query, query.get("error", "no code"))
    provider = discover()
    form = {
        "grant_type": "authorization_code",
        "code": query["code"],
        "redirect_uri": REDIRECT_URI,
        "code_verifier": attempt["verifier"],
    }
    basic = base64.b64encode(f"{CLIENT_ID}:{CLIENT_SECRET}".encode()).decode()
    tokens = fetch_json(provider["token_endpoint"], form, f"Basic {basic}")
    claims = verify_id_token(tokens["id_token"], provider, attempt["nonce"])
    user = fetch_json(provider["userinfo_endpoint"], authorization=f"Bearer {tokens['access_token']}")
    require(user.get("sub") == claims["sub"], "userinfo is for another user")
    return user


class App(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        cookie = SimpleCookie(self.headers.get("Cookie", "")).get("sid")
        sid = cookie and cookie.value
        try:
            if url.path == "/callback":
                self.redirect("/", sessions, finish_sign_in(attempts.pop(sid, None), dict(parse_qsl(url.query))))
            elif url.path != "/":
                self.say(404, "Not found")
            elif sid in sessions:
                self.say(200, f"Signed in as {sessions[sid]['email']}")
            else:
                attempt, location = start_sign_in()
                self.redirect(location, attempts, attempt)
        except (Refused, OSError, KeyError, ValueError) as error:
            self.say(401, f"Sign-in refused: {error}")

    def redirect(self, location, store, value):
        sid = secrets.token_urlsafe(32)
        store[sid] = value
        self.send_response(302)
        self.send_header("Location", location)
        self.send_header("Set-Cookie", f"sid={sid}; Path=/; HttpOnly; SameSite=Lax")
        self.end_headers()

    def say(self, status, text):
        self.send_response(status)
        self.send_header("Content-Type", "text/plain; charset=utf-8")
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        """The default log would hold each code."""


if __name__ == "__main__":
    ThreadingHTTPServer(("127.0.0.1", PORT), App).serve_forever()
