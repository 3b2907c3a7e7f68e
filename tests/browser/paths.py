"""An operator's and a consumer's main paths through the demo. `.ci/browser` runs this."""

import sys
import tempfile
import traceback
from contextlib import closing
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from driving import DESKTOP, PHONE, Browser, Site
from selenium.webdriver.common.keys import Keys


def sign_in_by_keyboard(browser: Browser, role: str, language: str, size: tuple[int, int]) -> None:
    user = browser.site.users[role]
    browser.driver.delete_all_cookies()
    browser.resize(size)
    browser.open(f"/sign-in?lang={language}")
    browser.check(f"sign-in-{role}")
    browser.wait(lambda: browser.driver.switch_to.active_element.get_attribute("name") == "name")
    browser.leave_by(lambda: browser.keys(user["user"], Keys.TAB, user["password"], Keys.ENTER))


def net_debt(site: Site, contract: str) -> Decimal:
    energy = site.json("balance", contract)["energy"]
    return Decimal(energy["owed"]) - Decimal(energy["credit"])


def today(site: Site) -> date:
    return date.fromisoformat(site.json("balance", "K-1")["on"])


def an_operator_finds_a_contract_and_records_a_payment(browser: Browser) -> None:
    sign_in_by_keyboard(browser, "operator", "en", DESKTOP)
    browser.shows("Debt by age")
    browser.check("today")
    browser.keys(Keys.TAB, Keys.ENTER, Keys.TAB)
    browser.leave_by(lambda: browser.keys("k-3", Keys.ENTER))
    browser.check("search")
    browser.press("K-3")
    browser.check("contract")

    before = net_debt(browser.site, "K-3")
    browser.press("Record a payment")
    browser.fill(amount="12 34", reference="order-7781")
    browser.press("Review")
    browser.shows("is not a number")
    browser.check("refused")
    browser.fill(amount="1 234,56")
    browser.press("Review")
    browser.check("preview")
    assert net_debt(browser.site, "K-3") == before
    browser.press("Confirm")
    assert net_debt(browser.site, "K-3") == before - Decimal("1234.56")

    browser.press("Continue")
    browser.press("History")
    browser.shows("order-7781")
    browser.check("history")
    browser.fill(on=str(today(browser.site) - timedelta(days=1)))
    browser.press("Show")
    assert "order-7781" not in browser.find("main").text


def an_operator_uploads_a_statement_and_places_a_payment(browser: Browser) -> None:
    sign_in_by_keyboard(browser, "operator", "en", DESKTOP)
    supplier, day, before = browser.site.json("supplier", "show"), today(browser.site), net_debt(browser.site, "K-2")
    lines = ["1CClientBankExchange", "СекцияДокумент=Платежное поручение", "Номер=41", f"Дата={day:%d.%m.%Y}"]
    lines += ["Сумма=777.77", "Плательщик=ТОВ «Невідомий Платник»", f"ПолучательСчет={supplier['energy_iban']}"]
    lines += [f"ДатаПоступило={day:%d.%m.%Y}", "НазначениеПлатежа=За світло", "КонецДокумента", "КонецФайла"]
    statement = browser.site.folder / "statement.txt"
    statement.write_text("\n".join(lines), encoding="utf-8")

    browser.press("Upload a file")
    browser.fill(kind="payments", file=str(statement))
    browser.check("upload")
    for step in ["Review", "Confirm", "Continue", "Payments"]:
        browser.press(step)
    browser.check("unmatched")
    row = browser.driver.find_element("xpath", '//tr[contains(., "777.77")]')
    browser.leave_by(row.find_element("link text", "Place").click)
    browser.fill(contract="K-2")
    browser.press("Review")
    browser.press("Confirm")
    assert net_debt(browser.site, "K-2") == before - Decimal("777.77")


def an_operator_accepts_an_application(browser: Browser) -> None:
    sign_in_by_keyboard(browser, "operator", "en", DESKTOP)
    tariff = next(one["series"] for one in browser.site.json("series", "list") if one["series"].startswith("distribution/"))
    browser.press("Accept an application")
    browser.fill(contract="125/24-Е", offer="dniprostal-vv1", name="ТОВ «Вигаданий Млин»", code="99000028")
    browser.fill(eic="62Z000000000001B", distribution=tariff.split("/")[1], **{"term.margin": "120 UAH/MWh"})
    browser.check("application")
    for step in ["Review", "Confirm", "Continue"]:
        browser.press(step)
    browser.shows("Contract 125/24-Е")


def a_consumer_reads_an_invoice_and_its_consumption(browser: Browser) -> None:
    contract = browser.site.users["consumer"]["contract"]
    final = browser.site.json("invoice", "list", "--contract", contract, "--kind", "final")[-1]
    number = final["number"]
    for screen, size in [("cabinet", DESKTOP), ("phone", PHONE)]:
        sign_in_by_keyboard(browser, "consumer", "uk", size)
        browser.shows(browser.site.json("supplier", "show")["energy_iban"])
        browser.check(screen)
        for tab in ["Розрахунки", "Умови", "Порівняння пропозицій", "Споживання", "Рахунки"]:
            browser.press(tab)
            browser.check(f"{screen}-{browser.driver.current_url.rsplit('/')[-1]}")
        browser.press(number)
        browser.shows("Найдорожчі відхилення від плану")
        assert browser.find("svg.chart polygon.band").size["height"] > 20
        browser.check(f"{screen}-invoice")
    # Looking never puts off a due date that has passed.
    opened = browser.site.json("invoice", "show", number)
    if any(owed["due"] < str(today(browser.site)) for owed in final["payable"]):
        assert opened["payable"] == final["payable"]
    elif final["payable"]:
        assert opened["delivered"]
    browser.control("Рахунок, PDF").click()
    browser.wait(lambda: any(file.read_bytes().startswith(b"%PDF") for file in browser.site.folder.glob("*.pdf")))


def a_consumer_declares_a_volume_and_sees_a_termination_before_giving_notice(browser: Browser) -> None:
    sign_in_by_keyboard(browser, "consumer", "uk", PHONE)
    contract, day = browser.site.users["consumer"]["contract"], today(browser.site)
    month = f"{day + timedelta(days=93):%Y-%m}"
    browser.press("Заявити обсяг")
    browser.fill(kwh="52 000", month=month)
    browser.check("phone-declare")
    for step in ["Перевірити", "Підтвердити", "Продовжити"]:
        browser.press(step)
    assert browser.site.json("contract", "show", contract)["declared"][month] == "52000"

    browser.press("Розірвати договір")
    browser.fill(**{"from": str(day + timedelta(days=5))})
    browser.press("Перевірити")
    browser.shows(f"Останній день постачання — {day + timedelta(days=4):%d.%m.%Y}")
    browser.check("phone-termination")
    browser.press("Змінити")
    assert browser.find("[name=from]").get_attribute("value") == str(day + timedelta(days=5))
    assert browser.site.json("contract", "show", contract)["ending"] is None
    browser.press("Вийти")
    browser.shows("Вхід")


PATHS = [
    an_operator_finds_a_contract_and_records_a_payment,
    an_operator_uploads_a_statement_and_places_a_payment,
    an_operator_accepts_an_application,
    a_consumer_reads_an_invoice_and_its_consumption,
    a_consumer_declares_a_volume_and_sees_a_termination_before_giving_notice,
]


def failures(browser: Browser) -> int:
    failed = 0
    for path in PATHS:
        try:
            path(browser)
            print(f"ok      {path.__name__}", flush=True)
        except Exception:
            failed += 1
            print(f"FAILED  {path.__name__}\n{traceback.format_exc()}\n{browser.find('body').text}", flush=True)
    return failed


def main(binary: Path, shots: Path | None = None) -> int:
    if shots:
        shots.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, closing(Site(binary, Path(folder))) as site:
        browser = Browser(site, shots)
        with browser.driver:
            failed = failures(browser)
    print(f"browser: {len(PATHS) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(argument).resolve() for argument in sys.argv[1:])))
