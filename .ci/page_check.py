"""Starts the installed `selector serve`, and asks it for all that a wheel could lack: scripts, styles and examples."""

import json
import re
import subprocess
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

direct = build_opener(ProxyHandler({}))


def fetch(address, fields=None):
    with direct.open(address, fields and json.dumps(fields).encode(), timeout=120) as response:
        return response.read().decode()


with subprocess.Popen(["selector", "serve", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
    try:
        address = server.stdout.readline().split()[-1]
        page = fetch(address)
        files = [urljoin(address, path) for path in re.findall(r'(?:src|href)="(/[^"]+)"', page)]
        for file in files:
            imported = (urljoin(file, path) for path in re.findall(r'"(\./\w+\.js)"', fetch(file)))
            files += [each for each in imported if each not in files]
        examples = re.findall(r'data-example="([^"]+)"', page)
        assert examples, "The page offers no example."
        for name in examples:
            file = json.loads(fetch(urljoin(files[0], "../example"), {"name": name}))["file"]
            lines = fetch(urljoin(files[0], "../solve"), {"lane": name, "number": 1, "file": file["id"]})
            assert "optimal" in json.loads(lines.splitlines()[-1])["facts"], name
        print(f"The page serves {len(files)} files and sizes {len(examples)} examples.")
    finally:
        server.terminate()
