"""The system's Firefox, driven over its Marionette protocol. Playwright drives only its own builds and the nightly."""

import json
import shutil
import socket
from contextlib import suppress

import pytest

from tests.support import unavailable, wait_until
from tests.support.processes import Process

ENTER = "\ue006"
PREFERENCES = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    # Errors of scripts go to the log.
    "browser.dom.window.dump.enabled": True,
    "devtools.console.stdout.content": True,
    # It reaches only the server of the test, which has an address and no name.
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


class WebDriverError(Exception):
    pass


class Firefox:
    """Elements are named by XPath, and each call waits until its element shows."""

    def __init__(self, process, profile):
        self.process, self.downloads = process, profile / "downloads"
        port_file = profile / "MarionetteActivePort"
        port = wait_until(lambda: port_file.exists() and port_file.read_text(encoding="ascii"), "Firefox", 180)
        with socket.create_connection(("127.0.0.1", int(port)), timeout=180) as connection:
            self.stream = connection.makefile("rwb")
        self._receive()  # Its greeting.
        self.send("NewSession")

    def send(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self._receive()
        if error:
            raise WebDriverError(f"{command}: {error['error']}: {error['message']}")
        return result.get("value", result)

    def _receive(self):
        length = b""
        while (byte := self.stream.read(1)).isdigit():
            length += byte
        return json.loads(self.stream.read(int(length)))

    def go(self, url):
        self.send("Navigate", url=url)

    def evaluate(self, expression):
        return self.send("ExecuteScript", script=f"return {expression}", args=[])

    def find(self, xpath):
        def found():
            with suppress(WebDriverError):
                [element] = self.send("FindElement", using="xpath", value=xpath).values()
                return self.send("IsElementDisplayed", id=element) and element

        return wait_until(found, xpath)

    def click(self, text):
        """A link or a button."""
        self.send("ElementClick", id=self.find(f"(//a | //button)[normalize-space() = '{text}']"))

    def fill(self, xpath, text):
        self.send("ElementSendKeys", id=self.find(xpath), text=text)

    def press(self, keys):
        actions = [{"type": type, "value": key} for key in keys for type in ("keyDown", "keyUp")]
        self.send("PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": actions}])

    def errors(self, url):
        """What the scripts from this server have thrown, and its breaches of the content security policy."""
        return [line for line in self.process.output.splitlines() if line.startswith(f"JavaScript error: {url}")]


@pytest.fixture
def firefox(tmp_path_factory):
    program = shutil.which("firefox") or shutil.which("firefox-esr") or unavailable("Firefox is not on PATH.")
    profile = tmp_path_factory.mktemp("firefox")
    preferences = PREFERENCES | {"browser.download.dir": str(profile / "downloads")}
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items()]
    (profile / "user.js").write_text("".join(lines), encoding="utf-8")
    (profile / "downloads").mkdir()
    process = Process([program, "--headless", "--marionette", "--no-remote", "--profile", profile], profile / "log")
    try:
        driven = Firefox(process, profile)
        with driven.stream:
            yield driven
    finally:
        process.kill()
