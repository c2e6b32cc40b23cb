"""The real command, and a real browser pointed at it."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from browser.driving import Page
from selenium import webdriver

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1280,900",
]


def on_path(program):
    return shutil.which(program) or pytest.fail(f"The browser tests need {program} on PATH.")


@pytest.fixture(scope="session")
def served(private_cache, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    command = [sys.executable, "-m", "validator", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0], folder
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = on_path("chromium")
    for flag in [*FLAGS, f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium's sandbox will not start as root.
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Given a driver's path, selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(on_path("chromedriver"))) as driver:
        yield driver


@pytest.fixture
def page(browser, served, tmp_path):
    """In an empty project. Every test also holds that the page broke no policy, and stored nothing."""
    address, project = served
    for path in project.iterdir():
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    downloads = tmp_path / "downloads"
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)}
    )
    page = Page(browser, address, project, downloads)
    page.home()
    yield page
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []
    assert (
        browser.execute_script("return localStorage.length + sessionStorage.length + document.cookie") == "0"
    )
