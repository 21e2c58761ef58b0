"""Headless Chromium, driven through its DevTools pipe, and a loopback server for it to read."""

import base64
import functools
import http.server
import json
import os
import select
import shutil
import subprocess
import tempfile
import threading

PATIENCE = 240  # seconds for any one answer

FLAGS = [
    "--headless", "--remote-debugging-pipe", "--no-first-run", "--disable-sync", "--disable-quic",
    "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--use-angle=swiftshader", "--enable-unsafe-swiftshader",  # WebGL with no GPU
]


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def serve(folder, add_cleanup):
    """Serves the folder on loopback, and gives its address."""
    handler = functools.partial(QuietHandler, directory=folder)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    add_cleanup(server.server_close)
    add_cleanup(server.shutdown)
    return f"http://127.0.0.1:{server.server_port}"


class Browser:
    """One tab. `problems` collects what its console shows: errors, warnings and exceptions."""

    def __init__(self, add_cleanup):
        profile = tempfile.mkdtemp(prefix="vmtc-chromium-")
        add_cleanup(shutil.rmtree, profile, ignore_errors=True)
        flags = [*FLAGS, f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium does not start as root otherwise
        # It reads commands from descriptor 3, and answers on 4.
        shell = 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
        self.process = subprocess.Popen(["sh", "-c", shell, "sh", *flags], bufsize=0,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        add_cleanup(self.close)
        self.unread, self.calls, self.session, self.problems = b"", 0, {}, []
        self.loaded = set()  # the navigations that have finished
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Log"):
            self.call(f"{domain}.enable")
        self.call("Page.setLifecycleEventsEnabled", enabled=True)

    def close(self):
        """Chromium leaves when its pipe closes, and only then removes its temporary files."""
        with self.process:
            try:
                self.process.communicate(timeout=20)
            except subprocess.TimeoutExpired:
                self.process.kill()

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], "Chromium is silent"
            more = self.process.stdout.read(1 << 20)
            assert more, "Chromium has stopped"
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        event, details = message.get("method"), message.get("params")
        if event == "Page.lifecycleEvent" and details["name"] == "load":
            self.loaded.add(details["loaderId"])
        elif event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled"):
            self.problems.append(json.dumps(details))
        elif event == "Log.entryAdded" and details["entry"]["level"] in ("warning", "error"):
            if "GPU stall due to ReadPixels" not in details["entry"]["text"]:  # our screenshots
                self.problems.append(details["entry"]["text"])
        return message

    def call(self, method, **params):
        self.calls += 1
        command = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.calls:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, url, width=1200, height=800):
        """Loads the page afresh, even if only the fragment differs, and forgets earlier problems."""
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        for address in ("about:blank", url):
            self.problems = []
            navigation = self.call("Page.navigate", url=address)["loaderId"]
            while navigation not in self.loaded:
                self.receive()

    def evaluate(self, script):
        """The value of the script's last expression, awaited if it is a promise."""
        answer = self.call("Runtime.evaluate", expression=script, awaitPromise=True,
                           returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def wait_for(self, condition):
        self.evaluate(f"""new Promise(function check(done) {{
            if ({condition}) done(); else setTimeout(check, 10, done);
        }})""")

    def drag(self, start, end, shift=False):
        for kind, (x, y) in [("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)]:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1,
                      buttons=int(kind != "mouseReleased"), modifiers=8 if shift else 0)

    def screenshot(self):
        """The bytes of a PNG file."""
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])
