"""Time and size limits, retries, redirects, paging and keys, on a plain address."""

import datetime as dt
import gzip
import io
import logging
import time
import traceback
from email.utils import format_datetime
from urllib.parse import quote

import pandas as pd
import pytest
from fetching import EMAIL, KEY, request_of, study_fixture  # noqa: F401
from provider_server import edited, sending, serving, trickle

from headframe.data.fetch import client, transport
from headframe.site.errors import InputError


def rows(*hours):
    return b"time,load\n" + b"".join(b"2020-01-01T%02d:00Z,%d\n" % (hour, hour) for hour in hours)


def plain(study, query="", **settings):
    return request_of({"url": f"{study.server.url}/load{query}"} | settings)


@pytest.mark.parametrize("opening", [b"HTTP/1.0 200 OK\r\nX-Slow: ", b"HTTP/1.0 200 OK\r\n\r\n"], ids=["head", "body"])
def test_a_reply_that_trickles_is_given_up_in_time(study, opening):
    study.server.behaviour = trickle(opening)
    began = time.monotonic()
    with pytest.raises(InputError, match=r"within 0.2 s.*timeout_seconds"):
        study.fetch(plain(study, timeout_seconds=0.2, retries=0))
    assert time.monotonic() - began < 5


def test_retries_back_off_and_end(study):
    study.server.behaviour = sending(status=500)
    with pytest.raises(InputError, match=r"HTTP 500 \(4 tries\)"):
        study.fetch(plain(study))
    assert (study.waits, len(study.server.calls)) == ([1, 2, 4], 4)


@pytest.mark.parametrize("status", [400, 403, 404])
def test_a_refusal_is_not_tried_again(study, status):
    study.server.behaviour = sending(status=status)
    with pytest.raises(InputError, match=f"HTTP {status}"):
        study.fetch(plain(study))
    assert len(study.server.calls) == 1


def test_retry_after_may_be_a_date_but_not_a_distant_one(study):
    soon = format_datetime(dt.datetime.now(dt.UTC) + dt.timedelta(seconds=90), usegmt=True)
    study.server.next_behaviours = [sending(status=429, headers={"Retry-After": after}) for after in (soon, 3600)]
    with pytest.raises(InputError, match="pause of 60 minutes"):
        study.fetch(plain(study))
    assert study.waits == [pytest.approx(85, abs=5)]


def test_a_server_that_hangs_up_is_reported_plainly(study):
    study.server.behaviour = lambda call: None
    with pytest.raises(InputError, match="could not be reached"):
        study.fetch(plain(study))


def test_requests_are_paced_and_say_who_asks(study, monkeypatch):
    monkeypatch.setattr(client, "_THIS_MACHINE", ())
    monkeypatch.setattr(client, "monotonic", lambda: 100.0)
    study.fetch(request_of({"provider": "eccc", "station": 14}, horizon={"start": "2020-01-30T00:00", "hours": 96}))
    assert study.waits == [0, 1]
    assert study.server.calls[0].headers["User-Agent"].startswith("Headframe/")


@pytest.mark.parametrize(
    "behaviour",
    [
        sending(headers={"Content-Length": 10**12}),
        sending(b"1\n" * 2**20, length=False),
        sending(gzip.compress(b"1\n" * 2**20), headers={"Content-Encoding": "gzip"}),
    ],
    ids=["promised", "sent", "unpacked"],
)
def test_a_reply_beyond_the_size_limit_is_refused(study, monkeypatch, behaviour):
    monkeypatch.setattr(transport, "MOST_BYTES", 2**20)
    study.server.behaviour = behaviour
    with pytest.raises(InputError, match="larger than 1 MB"):
        study.fetch(plain(study))


def test_a_chunked_reply_that_breaks_off_is_refused(study):
    chunk = b"%x\r\n%s\r\n" % (len(rows(0, 1, 2)), rows(0, 1, 2))
    study.server.behaviour = sending(chunk, headers={"Transfer-Encoding": "chunked"}, length=False)
    with pytest.raises(InputError, match="cut off"):
        study.fetch(plain(study))


def test_redirects_compression_and_linked_pages_are_followed(study):
    study.server.next_behaviours = [
        sending(status=302, headers={"Location": "/moved"}),
        sending(rows(0, 1), headers={"Link": '<?page=2>; rel="next"'}),
        sending(gzip.compress(rows(2, 3)), headers={"Content-Encoding": "gzip"}),
    ]
    assert study.fetch(plain(study)).values["load"].tolist() == [0, 1, 2, 3]
    assert [call.path for call in study.server.calls] == ["/load", "/moved", "/moved?page=2"]


@pytest.mark.parametrize(
    ("behaviour", "message"),
    [
        (sending(status=302, headers={"Location": "/load"}), "redirects more than 5 times"),
        (sending(rows(0, 1), headers={"Link": '</load>; rel="next"'}), "the same page again"),
    ],
)
def test_circles_end(study, behaviour, message):
    study.server.behaviour = behaviour
    with pytest.raises(InputError, match=message):
        study.fetch(plain(study))


def test_pages_on_another_server_are_not_asked_for(study):
    with serving() as other:
        study.server.behaviour = sending(rows(0, 1), headers={"Link": f'<{other.url}/more>; rel="next"'})
        with pytest.raises(InputError, match="another server"):
            study.fetch(plain(study))
        assert other.calls == []


@pytest.mark.parametrize("write", [pd.DataFrame.to_excel, pd.DataFrame.to_parquet])
def test_workbooks_and_parquet_are_recognised_by_their_content(study, write):
    file = io.BytesIO()
    write(
        pd.DataFrame({"time": pd.date_range("2020-01-01", periods=3, freq="h"), "load": [4, 5, 6]}), file, index=False
    )
    study.server.behaviour = sending(file.getvalue())
    assert study.fetch(plain(study)).values["load"].tolist() == [4, 5, 6]


def test_the_environment_overrules_the_base_url_of_the_site_file(study, monkeypatch):
    with serving() as mirror:
        request = request_of({"provider": "ieso_demand", "base_url": mirror.url + "/ieso/"})
        monkeypatch.delenv("HEADFRAME_BASE_URL")
        study.fetch(request)
        monkeypatch.setenv("HEADFRAME_IESO_DEMAND_BASE_URL", study.server.url)
        study.refresh(request)
        assert [call.path for call in mirror.calls] == ["/ieso/public/Demand/PUB_Demand_2020.csv"]
        assert len(study.server.calls) == 1


def test_a_missing_key_is_named_before_anything_is_asked(study, monkeypatch):
    monkeypatch.delenv("HEADFRAME_NSRDB_KEY")
    with pytest.raises(InputError, match="NSRDB: the environment variable HEADFRAME_NSRDB_KEY is not set"):
        study.fetch(request_of({"provider": "nsrdb"}))
    assert study.server.calls == []


def assert_no_secret(text):
    assert not [secret for secret in (KEY[:8], quote(KEY, safe="")[:8], EMAIL, quote(EMAIL)) if secret in text]


ECHOES = {
    "reason": lambda call: call.send(f'{{"errors": ["bad {call.query["api_key"]} in {call.path}"]}}'.encode(), 403),
    "reason cut short": lambda call: call.send(f'{{"reason": "{"x" * 190} {KEY}"}}'.encode(), 500),
    "unreadable data": lambda call: call.send(f"{KEY},{EMAIL}\n{call.path},b\n".encode()),
    "redirect": lambda call: call.send(b"", 302, {"Location": call.path}),
    "broken redirect": lambda call: call.send(b"", 302, {"Location": "http://[" + call.path}),
    "broken head": lambda call: call.wfile.write(f"HTTP/1.0 500 X\r\n{call.path}\r\n\r\n".encode()),
    "broken status": lambda call: call.wfile.write(call.path.encode() + b"\r\n"),
}


@pytest.mark.parametrize("echo", ECHOES)
def test_keys_reach_no_message_or_log(study, caplog, echo):
    caplog.set_level(logging.DEBUG)
    study.server.behaviour = ECHOES[echo]
    with pytest.raises(InputError) as caught:
        study.fetch(request_of({"provider": "nsrdb"}))
    assert study.server.calls[0].query["api_key"] == KEY
    assert_no_secret("".join(traceback.format_exception(caught.value)) + caplog.text)


@pytest.mark.parametrize("provider", ["nsrdb", "open_meteo", None])
def test_keys_reach_no_stored_file(study, monkeypatch, provider):
    monkeypatch.setenv("HEADFRAME_OPEN_METEO_KEY", KEY)
    address = study.server.url + "/meter/2020.csv?token=${HEADFRAME_NSRDB_KEY}"
    request = request_of({"provider": provider} if provider else {"url": address})
    echo = f"{KEY} {quote(KEY, safe='')}".encode()
    study.server.behaviour = edited(
        lambda body: body.replace(b"4.0.", echo, 1).replace(b'"elevation"', b'"%s"' % echo).replace(b"load", echo)
    )
    study.fetch(request)
    assert KEY in study.server.calls[0].query.values()
    stored = b"".join(content for content, _ in study.snapshot().values()).decode()
    assert "REDACTED" in stored
    assert_no_secret(stored + request.model_dump_json())


def test_a_password_from_the_environment_is_sent_as_a_login(study, monkeypatch):
    monkeypatch.setenv("HEADFRAME_METER_PASSWORD", "open sesame")
    study.server.behaviour = sending(rows(0, 1))
    study.fetch(request_of({"url": study.server.url.replace("//", "//me:${HEADFRAME_METER_PASSWORD}@")}))
    assert study.server.calls[0].headers["Authorization"] == "Basic bWU6b3BlbiBzZXNhbWU="
