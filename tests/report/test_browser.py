"""The page in headless Chromium, driven over its debugging pipe."""

import json
import os
import shutil
import signal
import subprocess
import threading
from itertools import count

import numpy as np
import pytest
from report.pages import MARKUP, Page, camp
from report.sweeps import swept

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
)
PATIENCE_SECONDS = 90


class Browser:
    def __init__(self, process):
        self.process, self.events, self.numbers, self.session = process, [], count(1), {}
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", **target, flatten=True)

    def receive(self):
        text = bytearray()
        while (byte := self.process.stdout.read(1)) != b"\0":
            assert byte, "Chromium stopped"
            text += byte
        self.events.append(json.loads(text))
        return self.events[-1]

    def send(self, method, **params):
        number = next(self.numbers)
        message = {"id": number, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (reply := self.receive()).get("id") != number:
            pass
        return reply["result"]

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def open(self, path):
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")
        self.send("Emulation.setTimezoneOverride", timezoneId="Asia/Tokyo")
        self.events.clear()
        self.send("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def run(self, script):
        reply = self.send("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")


@pytest.fixture
def browser(tmp_path):
    if not CHROMIUM:
        pytest.skip("there is no chromium on PATH")
    flags = [*FLAGS.split(), f"--user-data-dir={tmp_path / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    # Chromium talks on descriptors 3 and 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True) as process:
        watchdog = threading.Timer(PATIENCE_SECONDS, os.killpg, (process.pid, signal.SIGKILL))
        watchdog.start()
        try:
            yield Browser(process)
        finally:
            watchdog.cancel()
            os.killpg(process.pid, signal.SIGKILL)


def test_the_page_draws_zooms_and_prints_offline_with_a_clean_console(browser, tmp_path):
    load = np.tile([1.0] * 12 + [2.0] * 12, 60)
    load[24 * 20 + 6] = 3
    page = Page(
        tmp_path,
        dated=camp(load, fuel=MARKUP, horizon={"hours": len(load), "start": "2021-03-01T00:00"}),
        days=camp(load[:48], horizon={"days": {MARKUP: 200, "summer": 165}}),
    )
    browser.open(page.path)
    browser.run("""
        const pick = (select) => { select.selectedIndex = 1; select.dispatchEvent(new Event("change")); };
        const drawn = async (figure) => {
          figure.scrollIntoView();
          while (!figure.querySelector("svg")) await new Promise(requestAnimationFrame);
          return figure;
        };
        const figure = document.querySelector("figure");
        const demand = () => figure.querySelector(".plot").data.at(-1);
        chartsReady.then(() => drawn(figure)).then(() => null)
    """)
    assert browser.run("figure.querySelector('figcaption').textContent").startswith("Means over each 3 hours")
    browser.run("[...figure.querySelectorAll('button')].find((one) => one.textContent === 'Day').click()")
    assert browser.run("demand().x[0]") == "2021-03-21 00:00"
    assert browser.run("demand().y")[:24] == load[24 * 20 : 24 * 21].tolist()
    dragged = {"xaxis.range[0]": "2021-03-02 05:59:30.5", "xaxis.range[1]": "2021-03-03"}
    browser.run(f"Plotly.relayout(figure.querySelector('.plot'), {json.dumps(dragged)}).then(() => null)")
    assert browser.run("[demand().x[0], demand().x.at(-1)]") == ["2021-03-02 06:00", "2021-03-03 00:00"]

    browser.run("pick(figure.closest('.choice').querySelector('select'))")
    labels = (
        "drawn(document.querySelector('figure:not([hidden] *)')).then((one) => one.querySelector('{}').textContent)"
    )
    assert browser.run(labels.format(".ytitle")) == f"{MARKUP} (MW)"
    browser.run("pick(document.querySelector('#details select'))")
    assert browser.run(labels.format(".xtick")).startswith(MARKUP)

    browser.run("dispatchEvent(new Event('beforeprint'))")
    assert browser.run("document.querySelectorAll('details:not([open])').length") == 0
    assert browser.run("document.querySelector('#series-and-profiles svg').getAttribute('width')") == "680"
    assert_quiet(browser, page)


TRY_EVERY_CONTROL = """(async () => {
  await chartsReady;
  const all = (query, within = document) => [...within.querySelectorAll(query)];
  const faults = all("a[href^='#']").filter((link) => !document.getElementById(link.hash.slice(1))).map(String);
  let pressed = 0;
  async function visit(part) {
    const home = (one) => one.parentElement.closest(".option") ?? document;
    const own = (query) => all(query, part).filter((one) => home(one) === part);
    for (const summary of own("summary")) {
      summary.click();
      if (!summary.parentElement.open) faults.push(summary.textContent);
    }
    for (const figure of own("figure")) {
      figure.scrollIntoView();
      while (!figure.querySelector("svg")) await new Promise(requestAnimationFrame);
      for (const button of all("button", figure)) {
        if (button.disabled) continue;
        const range = () => String(figure.querySelector(".plot").layout.xaxis.range);
        const before = range();
        button.click();
        pressed += 1;
        if (range() === before) faults.push(button.textContent);
      }
    }
    if (document.documentElement.scrollWidth > innerWidth) faults.push("wider than the screen");
    for (const choice of own(".choice")) {
      const [select, options] = [choice.querySelector(":scope > label > select"), all(":scope > .option", choice)];
      for (const [at, option] of options.entries()) {
        if (select) Object.assign(select, { selectedIndex: at }).dispatchEvent(new Event("change"));
        if (options.some((one) => one.hidden === (one === option))) faults.push(select.value);
        await visit(option);
      }
    }
  }
  await visit(document);
  return { faults, pressed, undrawn: all("figure:not(:has(svg))").length };
})()"""


def test_every_control_works_on_a_phone(browser, tmp_path):
    load = np.tile([1.0, 2.0], 24 * 5)
    page = Page(
        tmp_path,
        sweeps=swept(tmp_path, "rival", "words", "tornado", "carbon"),
        base=camp(load, horizon={"hours": len(load), "start": "2021-03-01T00:00"}),
        other=camp(engine="a_very_long_name_" * 3),
    )
    browser.send("Emulation.setDeviceMetricsOverride", width=390, height=800, deviceScaleFactor=1, mobile=False)
    browser.open(page.path)
    tried = browser.run(TRY_EVERY_CONTROL)
    assert (tried["faults"], tried["undrawn"]) == ([], 0) and tried["pressed"]
    assert_quiet(browser, page)


def assert_quiet(browser, page):
    assert not browser.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
    addresses = {request["request"]["url"] for request in browser.seen("Network.requestWillBeSent")}
    assert {address for address in addresses if not address.startswith("data:")} == {page.path.as_uri()}
