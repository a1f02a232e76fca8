"""A server of the tests' own, on a free port of this machine's loopback."""

import json
import threading
from itertools import count

import httpx
import pytest

from selector.page.server import page_server


@pytest.fixture(scope="module")
def server():
    with page_server() as server:
        thread = threading.Thread(target=server.run_until_stopped)
        thread.start()
        yield server
        server.should_exit = True
        thread.join()


class Tab:
    """Asks what the page's script would ask."""

    names = count()

    def __init__(self, client):
        self.client, self.lane, self.number = client, f"tab {next(self.names)}", 0

    def upload(self, content, name="schedule.csv"):
        return self.client.post("upload", params={"name": name}, content=content)

    def open(self, content, name="schedule.csv"):
        self.file = self.upload(content, name).json()["file"]["id"]
        return self

    def asking(self, settings=None, **more):
        self.number += 1
        return {"lane": self.lane, "number": self.number, "file": self.file, "settings": settings} | more

    def solve(self, settings=None, **more):
        """The last line of the reply: the answer, or the error."""
        return json.loads(self.client.post("solve", json=self.asking(settings, **more)).text.splitlines()[-1])

    def ask(self, route, **fields):
        return self.client.post(route, json={"lane": self.lane, "number": self.number} | fields)


@pytest.fixture(scope="module")
def origin(server):
    return server.address.partition("/?")[0]


@pytest.fixture(scope="module")
def client(server, origin):
    with httpx.Client(base_url=f"{origin}/{server.page.token}/", timeout=60, trust_env=False) as client:
        yield client


@pytest.fixture
def new_tab(client):
    return lambda: Tab(client)


@pytest.fixture
def tab(new_tab):
    return new_tab()


@pytest.fixture
def office(tab, data):
    return tab.open((data / "office-4.csv").read_bytes(), "office-4.csv")
