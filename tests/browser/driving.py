"""The demo's store behind a real `serve`, and a Chromium to visit it with."""

import json
import os
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.ui import Select, WebDriverWait

# Only so that a hang ends in a failure.
PATIENCE_SECONDS = 180
DESKTOP = (1280, 800)
PHONE = (375, 740)
FLAGS = [
    "--headless=new",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--hide-scrollbars",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Site:
    def __init__(self, binary: Path, folder: Path) -> None:
        self.folder = folder
        self.binary = [str(binary), "--data", str(folder / "store")]
        self.users = {user["role"]: user for user in self.json("demo")["users"]}
        serve = ["serve", "--no-tick", "--log", "json", "--listen", "127.0.0.1:0"]
        self.server = subprocess.Popen(self.binary + serve, stderr=subprocess.PIPE, text=True)
        assert self.server.stderr
        entries = map(json.loads, self.server.stderr)
        self.url = "http://" + next(entry["address"] for entry in entries if entry["message"] == "listening")
        threading.Thread(target=self.server.stderr.read, daemon=True).start()

    def json(self, *words: str) -> Any:
        return json.loads(subprocess.run([*self.binary, *words, "--json"], check=True, stdout=subprocess.PIPE).stdout)

    def close(self) -> None:
        self.server.terminate()
        self.server.wait()


class Browser:
    def __init__(self, site: Site, shots: Path | None) -> None:
        options = webdriver.ChromeOptions()
        for flag in FLAGS:
            options.add_argument(flag)
        preferences = {"download.default_directory": str(site.folder), "credentials_enable_service": False}
        options.add_experimental_option("prefs", preferences)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        os.environ["no_proxy"] = "127.0.0.1,localhost"
        self.driver = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        self.site, self.shots, self.size = site, shots, DESKTOP

    def resize(self, size: tuple[int, int]) -> None:
        self.size = size
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def wait(self, done: Callable[[], object]) -> None:
        patience = WebDriverWait(self.driver, PATIENCE_SECONDS, 0.05, ignored_exceptions=[WebDriverException])
        patience.until(lambda _: done())

    def leave_by(self, act: Callable[[], object]) -> None:
        """Does something that leads to another page, and waits for that page."""
        self.driver.execute_script("window.left = true")
        act()
        self.wait(lambda: self.driver.execute_script("return !window.left && document.readyState == 'complete'"))

    def open(self, path: str) -> None:
        self.driver.get(self.site.url + path)

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def control(self, words: str) -> WebElement:
        return self.driver.find_element(By.XPATH, f'(//a | //button)[normalize-space() = "{words}"]')

    def press(self, words: str) -> None:
        self.leave_by(self.control(words).click)

    def keys(self, *keys: str) -> None:
        ActionChains(self.driver).send_keys(*keys).perform()

    def fill(self, **values: str) -> None:
        for name, value in values.items():
            field = self.find(f'[name="{name}"]')
            if field.tag_name == "select":
                Select(field).select_by_value(value)
            elif field.get_attribute("type") in ("date", "month"):
                # The order in which a date is typed depends on the browser's locale.
                self.driver.execute_script("arguments[0].value = arguments[1]", field, value)
            else:
                field.clear()
                field.send_keys(value)

    def shows(self, words: str) -> None:
        text = self.find("main").text
        assert words in text, f"{self.driver.current_url} does not show {words!r}:\n{text}"

    def check(self, name: str) -> None:
        """What must hold on every page."""
        wide, tall, unnamed = self.driver.execute_script(
            """const page = document.documentElement, fields = document.querySelectorAll('input:not([type=hidden]), select');
            return [page.scrollWidth, page.scrollHeight, [...fields].filter(f => !f.labels.length && !f.ariaLabel).length]"""
        )
        if self.shots:
            size = self.size
            self.resize((size[0], min(tall, 2400)))
            self.driver.save_screenshot(str(self.shots / f"{name}.png"))
            self.resize(size)
        assert wide <= self.size[0], f"{name} is {wide} wide on a screen of {self.size[0]}"
        assert unnamed == 0, f"{name} has a field with no label"
        # A refused form has a status of 4xx, which the browser logs too.
        errors = [entry for entry in self.driver.get_log("browser") if "/do/" not in entry["message"].split(" ")[0]]
        assert not errors, f"{name}: {errors}"
