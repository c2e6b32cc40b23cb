"""Drives the page by the words on it, as a person would. SCREENSHOTS names a folder for pictures of it."""

import base64
import os
import re
from importlib.resources import files
from pathlib import Path

import pytest
from selenium.common import WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

AXE = (files("selenium_axe_python") / "axe-core" / "axe.min.js").read_text(encoding="utf-8")
RUN_AXE = """axe.run({resultTypes: ["violations"]}).then(({violations}) => arguments[0](violations
  .filter((each) => ["serious", "critical"].includes(each.impact))
  .map((each) => `${each.id}: ${each.nodes[0].html} ${each.nodes[0].failureSummary}`)))"""
CONTROL = """return [...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
  .filter((each) => (each.ariaLabel ?? each.labels[0]?.textContent ?? "").trim().startsWith(arguments[0]))"""
# An option of the command, a name with underscores, or a JSON Pointer.
JARGON = re.compile(r"(?<!\w)--[a-z]+|\b[a-z]+_[a-z0-9_]+\b|(?<!\S)/[a-z]+/\d+")


class Page:
    def __init__(self, browser, address, project, downloads):
        self.browser, self.address, self.project, self.downloads = browser, address, project, downloads

    def home(self):
        self.browser.get(self.address)

    def until(self, condition):
        return WebDriverWait(self.browser, 90, 0.05, [WebDriverException]).until(lambda _: condition())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    @property
    def text(self):
        return self.one("main").text

    def control(self, label, place=0):
        found = self.browser.execute_script(CONTROL, label)
        return found[place] if found else pytest.fail(f"There is no control {label!r} in:\n{self.text}")

    def enter(self, values, place=0):
        for label, value in values.items():
            control = self.control(label, place)
            if control.tag_name == "select":
                Select(control).select_by_visible_text(value)
            else:
                control.clear()
                control.send_keys(str(value))

    def named(self, words, place=0):
        path = f'//*[self::a or self::button or self::summary][starts-with(normalize-space(), "{words}")]'
        found = [each for each in self.browser.find_elements(By.XPATH, path) if each.is_displayed()]
        return found[place] if found else pytest.fail(f"There is no {words!r} to press in:\n{self.text}")

    def use(self, words, place=0):
        """By keyboard, for something that leaves the screen as it is."""
        self.named(words, place).send_keys(Keys.ENTER)

    def go(self, words, place=0):
        self.leaving(lambda: self.use(words, place))

    def leaving(self, action):
        self.browser.execute_script("window.isOld = true")
        action()
        is_new = (
            "return !window.isOld && document.readyState == 'complete' && !document.querySelector('progress')"
        )
        self.until(lambda: self.browser.execute_script(is_new))

    def send(self, label, path):
        self.leaving(lambda: self.control(label).send_keys(str(path)))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def tab_to(self, element):
        for _ in range(40):
            self.press(Keys.TAB)
            if self.browser.switch_to.active_element == element:
                return
        pytest.fail(f"The Tab key does not reach {element.accessible_name}.")

    def download(self, words, name):
        self.use(words)
        path = self.downloads / name
        self.until(lambda: path.exists() and path.stat().st_size)
        return path

    def audit(self, name):
        """No serious fault of access, no jargon, nothing from outside, and no sideways scrolling."""
        self._picture(f"{name}-wide")
        text = self.text.replace(str(self.project), "")
        assert JARGON.findall(re.sub(r"\S+\.(yaml|toml|json)", "", text)) == []
        self.browser.execute_script(AXE)
        assert self.browser.execute_async_script(RUN_AXE) == []
        loaded = self.browser.execute_script(
            "return performance.getEntriesByType('resource').map(e => e.name)"
        )
        assert [each for each in loaded if not each.startswith(self.address)] == []
        narrow = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", narrow)
        try:
            self._picture(f"{name}-narrow")
            assert (
                self.browser.execute_script("return document.body.scrollWidth - document.body.clientWidth")
                == 0
            )
        finally:
            self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

    def _picture(self, name):
        if folder := os.environ.get("SCREENSHOTS"):
            size = self.browser.execute_cdp_cmd("Page.getLayoutMetrics", {})["cssContentSize"]
            clip = size | {"height": min(size["height"], 1800), "scale": 1}
            shot = self.browser.execute_cdp_cmd(
                "Page.captureScreenshot", {"clip": clip, "captureBeyondViewport": True}
            )
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(shot["data"]))
