import os
import re
import socket
import subprocess
import sys

import httpx


def test_it_prints_one_line_serves_the_file_and_leaves_nothing_behind(data, tmp_path):
    command = [
        sys.executable,
        "-m",
        "selector",
        "serve",
        data / "office-4.csv",
        "--port",
        "0",
        "--no-browser",
    ]
    own = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        command, cwd=data.parent, env=own, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/\?token=\w+$", process.stdout.readline())[0]
            assert '"name":"office-4.csv"' in httpx.get(address, trust_env=False, timeout=30).text
            assert httpx.get(address.partition("?")[0], trust_env=False).status_code == 403
            assert len(list(tmp_path.rglob("office-4.csv"))) == 1
        finally:
            process.terminate()
        assert process.communicate(timeout=30) == ("", "")
    if os.name == "posix":  # Windows ends a process without a word
        assert (process.returncode, list(tmp_path.iterdir())) == (0, [])


def test_a_missing_file_or_a_busy_port_is_bad_input(run, tmp_path):
    missing = run("serve", tmp_path / "none.csv", "--no-browser")
    assert (missing.status, "no such file" in missing.err) == (2, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        busy = run("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert (busy.status, "Give another" in busy.err) == (2, True)


def test_no_other_command_loads_the_server(data):
    code = "import sys, selector.cli.app, selector.api.studies; print({'starlette', 'uvicorn'} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=data.parent, text=True).strip() == "set()"
    )
