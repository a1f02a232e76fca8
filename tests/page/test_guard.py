"""The guards, against a server that the tests start on loopback."""

import http.client
import json
import sys

import pytest

from selector.limits import MAX_FILE_BYTES, MAX_REQUEST_BYTES
from selector.page import routes, uploads
from selector.page.controls import FILE_OPTIONS
from selector.readers import options
from selector.rules.options import options_of

ONE_COLUMN = b"mark,height,pu\nA,12,100\n"


def every_route(server):
    index, mount = server.page.application().routes
    inner = [(min(route.methods), route.path.replace("{name}", "main.js")) for route in mount.routes]
    return [("GET", index.path), *inner, ("GET", "/nowhere")]


def test_it_listens_on_loopback_alone(server):
    assert server.listener.getsockname()[0] == "127.0.0.1"


def test_every_route_needs_the_whole_token(server, origin, client):
    token = server.page.token
    assert len(token) >= 32
    for method, path in every_route(server):
        for address in (
            path,
            f"/{token[:-1]}{path}",
            f"{path}?token={token}0",
            f"{path}?token=",
            f"/é{path}",
        ):
            response = client.request(method, origin + address)
            assert (response.status_code, token in response.text) == (403, False), address
    assert client.get(server.address).status_code == 200
    assert not client.cookies


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(server, client, headers):
    assert client.get(server.address, headers=headers).status_code == 403
    assert client.post("example", json={"name": "office-4.csv"}, headers=headers).status_code == 403


def test_its_own_origin_is_taken(client, origin):
    assert (
        client.post("example", json={"name": "office-4.csv"}, headers={"Origin": origin}).status_code == 200
    )


def test_every_reply_carries_a_strict_policy(server, origin, client):
    for address in (server.address, "static/main.js", "static/none.js", f"{origin}/"):
        headers = client.get(address).headers
        policy = headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert not any(word in policy for word in ("unsafe", "http", "*"))
        assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")


@pytest.mark.parametrize(
    ("route", "header", "body"),
    [
        ("upload", ("Content-Length", str(MAX_FILE_BYTES + 1)), b""),
        ("solve", ("Content-Length", str(MAX_REQUEST_BYTES + 1)), b""),
        ("upload", ("Transfer-Encoding", "chunked"), b"400\r\n" + b"x" * 0x400 + b"\r\n"),
    ],
)
def test_too_much_is_refused_before_it_has_all_arrived(server, monkeypatch, route, header, body):
    """None of these requests is ever finished."""
    if body:
        monkeypatch.setattr(routes, "MAX_FILE_BYTES", 1000)
    before = set(server.page.uploads.folder.iterdir())
    connection = http.client.HTTPConnection(*server.listener.getsockname(), timeout=20)
    connection.putrequest("POST", f"/{server.page.token}/{route}")
    connection.putheader(*header)
    connection.endheaders(body)
    response = connection.getresponse()
    assert (response.status, b"passes the limit" in response.read()) == (413, True)
    connection.close()
    assert set(server.page.uploads.folder.iterdir()) == before


def test_the_oldest_uploads_make_room(tmp_path, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES_KEPT", 25)
    kept = uploads.Uploads(tmp_path)
    used, unused = kept.add("a.csv", b"x" * 10), kept.add("b.csv", b"x" * 10)
    kept.get(used.id)
    kept.add("c.csv", b"x" * 10)
    assert (used.path.exists(), unused.path.exists()) == (True, False)


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../a.csv", "a.csv"),
        ("C:\\jobs\\Tower B (rev 2).xlsx", "Tower B (rev 2).xlsx"),
        ("..", "schedule"),
        ("--out.csv", "out.csv"),
        ('$(a)`b`"%c%.csv', "_(a)_b___c_.csv"),
        ("nul.csv", "_nul.csv"),
        ("a\x00" + "é" * 300 + ".csv", "a_" + "é" * 58 + ".csv"),
    ],
)
def test_a_file_name_is_only_a_name(server, tab, given, kept):
    file = tab.upload(ONE_COLUMN, given).json()["file"]
    assert file["name"] == kept
    assert server.page.uploads.get(file["id"]).path == server.page.uploads.folder / file["id"] / kept


@pytest.fixture(scope="module")
def opened():
    """The paths that this process opens while the list is watched. An audit hook cannot be removed."""
    paths, watching = [], [True]
    sys.addaudithook(lambda event, args: watching and event == "open" and paths.append(str(args[0])))
    yield paths
    watching.clear()


@pytest.fixture
def private(tmp_path, opened):
    """A file that the server must never open."""
    path = tmp_path / "private.csv"
    path.write_bytes(ONE_COLUMN)
    opened.clear()
    yield str(path)
    assert not any(each.endswith(path.name) for each in opened)


def test_a_request_cannot_name_a_file(office, client, private):
    office.solve()
    assert client.post("example", json={"name": private}).status_code == 400
    assert client.post("example", json={"name": "../pyproject.toml"}).status_code == 400
    assert office.ask("download", what=private).status_code == 400
    assert (
        client.get("static/..%2Froutes.py").status_code == client.get("static/index.html").status_code == 404
    )
    for fields in ({"file": private}, {"settings": private}, {"attached": {"frames": private}}):
        assert client.post("solve", json=office.asking() | fields).status_code == 400
    assert "takes no file" in office.solve(attached={"settings": office.file})["error"]


def test_every_option_that_takes_a_path_is_known_to_the_page():
    paths = {name for name, (_, o) in options_of(options.ReadOptions).items() if o.parse is options._path}
    assert "frames" in paths
    assert paths == set(FILE_OPTIONS)


@pytest.mark.parametrize("key", [*FILE_OPTIONS, "--frames", "write-model", "settings", "scheduler", "solver"])
def test_no_setting_reaches_into_the_machine_by_any_way(office, new_tab, data, private, tmp_path, key):
    """The value is a path that is watched, and no address or program."""
    line = f"'{key}' = '{private}'\n".encode()
    replies = [
        office.solve({key: private}),
        office.solve(vary=key, values=private),
        new_tab().upload(line, "rules.toml").json(),
        new_tab().upload(line + (data / "office-grid.toml").read_bytes(), "grid.TOML").json(),
    ]
    saved = '"' + json.dumps({key: private}).replace('"', '""') + '"'
    replies.append(new_tab().open(f"mark,height,pu,settings\nA,12,100,{saved}\n".encode()).solve())
    for reply in replies:
        assert "which the page never takes" in reply.get("error", reply.get("refusal")), reply


def test_a_saved_workbook_cannot_name_a_solver(tab, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["mark", "height", "pu", "settings"])
    book.active.append(["A", 12, 100, '{"solver": "no-such-solver"}'])
    book.save(tmp_path / "saved.xlsx")
    assert (
        "names a program to run"
        in tab.open((tmp_path / "saved.xlsx").read_bytes(), "saved.xlsx").solve()["refusal"]
    )


def test_the_built_in_solver_may_be_named(tab):
    assert tab.upload(b'solver = "highs"\nmax-shapes = 4', "rules.toml").json() == {
        "settings": {"max_shapes": 4}
    }


@pytest.mark.parametrize("route", ["example", "grid", "solve", "stop", "sheets", "zone", "download"])
def test_a_malformed_request_gets_a_message(office, client, route):
    office.solve()
    for body in (b"", b"\xff", b"[]", b"[" * 100_000, b'{"a":' * 50 + b"1" + b"}" * 50):
        response = client.post(route, content=body)
        assert (response.status_code, "JSON table" in response.json()["error"]) == (400, True)
    for value in (None, True, -1, 1e999, "\ud800", [[]], [10**9], {"a": None}):
        names = ("name", "units", "pieces", "rule", "value", "what", "settings", "attached", "width", "vary")
        for name in names if route != "solve" else ():
            body = json.dumps({"lane": office.lane, "number": office.number, name: value})
            assert client.post(route, content=body).status_code in (200, 400), (name, value)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"", "a.csv"),
        (b"PK\x03\x04junk", "a.xlsx"),
        (bytes(range(256)) * 9, "a"),
        (b"[building]\nx = nan", "a.toml"),
    ],
)
def test_a_bad_file_gets_a_message_without_the_servers_folder(server, tab, content, name):
    refusal = tab.open(content, name).solve()["refusal"]
    assert name in refusal
    assert server.page.uploads.folder.name not in refusal
    assert tab.upload(b"= not toml", "rules.toml").json()["error"].startswith("rules.toml: not TOML")


def test_a_fault_in_a_solve_does_not_end_the_server(office, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("selector.optimize", lambda *_, **__: 1 / 0, raising=False)
        assert office.solve()["error"] == routes.FAULT
    assert office.solve()["weight_lb"] == 61040  # data/optima.csv
