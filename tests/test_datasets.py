"""The bundled series, and FRED against a server on loopback."""

import itertools
import os
import re
import socket
import ssl
import threading
import urllib.error
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import numpy as np
import pytest

import nonlintools as nt
from nonlintools.datasets import _bundled, _fred

GOOD = b"observation_date,GDP\n1990-01-01,1.5\n1990-04-01,\n1990-07-01,.\n1990-10-01,4\n"


@pytest.mark.parametrize("path", sorted(_bundled._FOLDER.glob("*.csv")), ids=lambda path: path.stem)
def test_every_bundled_series_can_be_tested_as_it_is(path):
    report = nt.battery(nt.datasets.load(path.stem))
    assert all(0 <= result.pvalue <= 1 for result in report.results)
    notes = {(result._series, note[:23]) for result in report.results for note in result.notes}
    # The krona's defence in 1992 took Sweden's rate far above any other quarter's.
    assert notes == ({("SWE", "One jump, at 1992-07-01")} if path.stem == "short_rates" else set())


def test_an_unknown_name_lists_the_known():
    with pytest.raises(ValueError, match="us_inflation"):
        nt.datasets.load("../inflation")


@pytest.fixture
def server(monkeypatch, tmp_path):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests.append(self.path)
            status, body, missing = server.reply
            if status is None:
                server.finished.wait()
                return
            self.send_response(status)
            self.send_header("Content-Length", str(len(body) + missing))
            self.send_header("Retry-After", "45")
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.reply, server.finished = [], (200, GOOD, 0), threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setattr(_fred, "_ADDRESS", f"http://127.0.0.1:{server.server_port}/?id=")
        monkeypatch.setenv("NONLINTOOLS_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.finished.set()
        server.shutdown()


@pytest.mark.parametrize("header", [b"observation_date", b"DATE"])
def test_one_download_serves_the_day(server, header):
    server.reply = 200, GOOD.replace(b"observation_date", header), 0
    for _ in range(2):
        series = nt.datasets.fred("gdp")
        np.testing.assert_equal(series.to_numpy(), [1.5, np.nan, np.nan, 4])
        assert series.index.month.tolist() == [1, 4, 7, 10]
    assert server.requests == ["/?id=GDP"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((403, b"", 0), "refused the request"),
        ((407, b"", 0), "proxy"),
        ((418, b"", 0), "unexpected answer"),
        ((429, b"", 0), "too many requests.* 45 seconds"),
        ((500, b"", 0), "server is failing"),
        ((504, b"", 0), "server took too long"),
        ((200, b"<html>Sign in</html>", 0), "a web page"),
        ((200, b"\xff\xfe", 0), "not the series as CSV"),
        ((200, GOOD[:21], 0), "no observations"),
        ((200, GOOD[:35], 40), "cut short"),
        ((200, GOOD + b"oops,x\n", 0), "garbled"),
        ((None, b"", 0), "within 0.3 seconds"),
    ],
)
def test_a_failed_download_has_its_cause_and_leaves_the_cache(server, tmp_path, reply, cause):
    kept = nt.datasets.fred("GDP")
    server.reply = reply
    timeout = 30 if reply[0] else 0.3
    with pytest.raises(ConnectionError, match=cause) as failure:
        nt.datasets.fred("GDP", refresh=True, timeout=timeout)
    assert "offline" not in str(failure.value)
    os.utime(tmp_path / "fred/GDP.csv", (1e9, 1e9))
    with pytest.warns(UserWarning, match=f"{cause}.* downloaded on 2001-09"):
        assert nt.datasets.fred("GDP", timeout=timeout).equals(kept)
    assert [path.read_bytes() for path in (tmp_path / "fred").iterdir()] == [GOOD]


@pytest.mark.parametrize(
    ("reason", "cause"),
    [
        (socket.gaierror(-3, "no such host"), "offline"),
        (ssl.SSLCertVerificationError(), "certificate"),
        (ConnectionRefusedError(), "connection was refused"),
        (ConnectionResetError(), "connection broke"),
        (OSError("Tunnel connection failed: 403"), "proxy would not connect"),
        (TimeoutError(), "within 30 seconds"),
    ],
)
def test_a_failure_to_connect_has_its_cause(monkeypatch, tmp_path, reason, cause):
    def fail(*args, **options):
        raise urllib.error.URLError(reason)

    monkeypatch.setenv("NONLINTOOLS_CACHE", str(tmp_path))
    monkeypatch.setattr("urllib.request.urlopen", fail)
    with pytest.raises(ConnectionError, match=cause):
        nt.datasets.fred("GDP")


def test_unknown_and_malformed_names(server):
    server.reply = 404, b"", 0
    with pytest.raises(ValueError, match="no series NOPE"):
        nt.datasets.fred("NOPE")
    with pytest.raises(ValueError, match="letters and digits"):
        nt.datasets.fred("../GDP")
    assert server.requests == ["/?id=NOPE"]


@pytest.mark.parametrize(
    ("status", "cause"),
    [
        (400, "no series of that name"),
        (401, "refused the request"),
        (408, "took too long.* in a few minutes"),
        (499, "unexpected answer"),
    ],
)
def test_each_status_has_its_cause(status, cause):
    assert re.search(cause, _fred._refusal(urllib.error.HTTPError("", status, "", {}, None)))


def test_the_limit_on_a_replys_size(server, monkeypatch):
    monkeypatch.setattr(_fred, "MAX_BYTES", len(GOOD))
    assert len(nt.datasets.fred("GDP")) == 4
    monkeypatch.setattr(_fred, "MAX_BYTES", 10**6)
    server.reply = 200, b"1" * (10**6 + 1), 0
    with pytest.raises(ConnectionError, match="larger than 1 MB"):
        nt.datasets.fred("GDP", refresh=True)


def test_a_reply_that_trickles_in_runs_out_of_time(server, monkeypatch):
    monkeypatch.setattr(_fred, "time", SimpleNamespace(monotonic=itertools.count(0, 31).__next__))
    with pytest.raises(ConnectionError, match="within 30 seconds"):
        nt.datasets.fred("GDP")


@pytest.mark.parametrize("timeout", [0, 86_401])
def test_a_timeout_is_at_most_a_day(server, timeout):
    with pytest.raises(ValueError, match=r"from 0\.001 to 86400"):
        nt.datasets.fred("GDP", timeout=timeout)


def test_a_new_download_replaces_the_kept_one(server, monkeypatch, tmp_path):
    monkeypatch.setenv("NONLINTOOLS_CACHE", str(tmp_path / "new" / "folder"))
    nt.datasets.fred("GDP")
    server.reply = 200, GOOD.replace(b"1.5", b"2.5"), 0
    assert [nt.datasets.fred("GDP", refresh=x).iloc[0] for x in (False, True, False)] == [
        1.5,
        2.5,
        2.5,
    ]


def test_warnings_about_the_cache_point_to_the_caller(server, tmp_path):
    (tmp_path / "fred").touch()
    with pytest.warns(UserWarning, match="could not be kept") as unkept:
        assert len(nt.datasets.fred("GDP")) == 4
    (tmp_path / "fred").unlink()
    nt.datasets.fred("GDP")
    os.utime(tmp_path / "fred/GDP.csv", (1e9, 1e9))
    server.reply = 404, b"", 0
    with pytest.warns(UserWarning, match="no series of that name.* Using the copy") as stale:
        nt.datasets.fred("GDP")
    assert unkept[0].filename == stale[0].filename == __file__
