"""The trading screen in a real browser: how soon a phone can trade, and how soon a tick is painted."""

import asyncio
import time
from datetime import timedelta
from itertools import chain, count, islice
from statistics import median
from typing import Any

from playwright.async_api import Browser, Page, async_playwright

from accounts.core import clock
from accounts.preferences.services import set_preference
from benchmarks.harness import population, report, ticks
from benchmarks.harness.population import Held
from benchmarks.harness.system import System
from tests.support import chromium
from trading.charts import bars
from trading.charts.candles import MINUTE, Candle, Slot, start_of
from trading.markets.selectors import rulebook

CUSTOMER, LOADS, QUOTES, SECONDS = 2, 5, 100, 20
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
DESK = {"viewport": {"width": 1366, "height": 768}}
SLOW_LINK = {"offline": False, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": 93_750}
"""1.6 Mbit/s down and 750 kbit/s up, in bytes, and a round trip in milliseconds."""
CHARTED_EVERY = 20

_CPU_METRICS = {"all": "Task", "scripts": "Script", "styles": "RecalcStyle", "layout": "Layout"}
# The stream is live, the contract has a price, and the button that sends the order is on the screen.
_CAN_TRADE = {
    "ticket": ".screen[data-connection=live] .ticket:has(.last-price) .send",
    "chart": ".screen[data-connection=live] .chart:has(.legend) .trade-bar .buy",
}
# The last price is the only white text on the chart. A task that a frame queues runs after its painting.
_NOTE_PAINTS = """
    window.painted = [];
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        if (this.fillStyle === "#ffffff") setTimeout(() => painted.push([text, Date.now() / 1000]));
        fillText.call(this, text, ...rest);
    };
"""


def measure(system: System) -> None:
    charted = population.holdings()[CUSTOMER][0]
    chosen = {name: {"isOn": name != "VOL"} for name in ("BOLL", "RSI", "MACD", "VOL")}
    set_preference(account_id=population.FIRST_ID + CUSTOMER, name="indicators", value=chosen)
    _give_a_past(charted)
    feed = ticks.Feed(system)
    feed.everything = _contracts(charted)
    asyncio.run(_measure(system, feed))


def _give_a_past(held: Held) -> None:
    """A full page of five-minute bars."""
    now, candles = start_of(clock.now(), MINUTE), {}
    for age in range(1, 1500):
        open_, close = held.after(age % 37), held.after((age - 1) % 37)
        slot = Slot(held.code, MINUTE, now - timedelta(minutes=age))
        candles[slot] = Candle(open_, max(open_, close), min(open_, close), close, age)
    bars.merge(candles, earlier=True)


def _contracts(charted: Held) -> list[Held]:
    """The charted one first. Only their prices are used."""
    rules, now = rulebook(), clock.now()
    listed = (each for product in rules.products.values() for each in rules.listed(product, now)[1:5])
    others = (each for each in listed if each != charted.contract and rules.is_open(each.product, now))
    moving = (
        Held(each, each.product.sample_price, charted.tick_vnd, charted.margin_vnd, 0) for each in others
    )
    return [charted, *islice(moving, QUOTES - 1)]


async def _measure(system: System, feed: ticks.Feed) -> None:
    await feed.reset()
    async with async_playwright() as playwright:
        browser = await chromium.launch(playwright)
        for route in _CAN_TRADE:
            loads = [
                await _first_load(await _page(system, browser, feed, PHONE), route) for _ in range(LOADS)
            ]
            seconds, size = median(each for each, _ in loads), max(each for _, each in loads)
            report.show(
                f"Until a slow phone can trade from the {route}",
                f"{seconds:.2f} s, median of {LOADS}; {size / 1000:.0f} KB",
            )
        waits = await _ticks_to_paint(await _page(system, browser, feed, DESK), feed)
        middle, p95 = (report.percentile(waits, share) * 1000 for share in (0.5, 0.95))
        report.show(
            f"Tick to paint, with {len(feed.everything)} moving quotes and three indicators",
            f"median {middle:.0f} ms, p95 {p95:.0f} ms, of {len(waits)}",
        )
    await feed.reset()


async def _page(system: System, browser: Browser, feed: ticks.Feed, device: dict[str, Any]) -> Page:
    """Signed in, with nothing in its cache, and with the charted contract in hand."""
    page = await browser.new_page(base_url=system.demo.url, **device)
    cookies = {f"portal_{system.demo.port}": population.cookie_of(CUSTOMER), "django_language": "en"}
    await page.context.add_cookies(
        [{"name": name, "value": value, "url": system.demo.url} for name, value in cookies.items()]
    )
    username = "JSON.parse(document.getElementById('boot').textContent).username"
    await page.add_init_script(
        f"""document.addEventListener("readystatechange", () =>
            localStorage.setItem({username} + ":contract", "{feed.everything[0].code}"), {{ once: true }})"""
    )
    return page


async def _first_load(page: Page, route: str) -> tuple[float, int]:
    """The seconds until it can trade, and the bytes of all that it then has fetched or is fetching."""
    sizes: list[int] = []
    tools = await page.context.new_cdp_session(page)
    tools.on("Network.loadingFinished", lambda finished: sizes.append(finished["encodedDataLength"]))
    await tools.send("Network.enable")
    await tools.send("Network.emulateNetworkConditions", SLOW_LINK)
    await tools.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    await page.goto(f"/#{route}", wait_until="commit")
    ready = await page.wait_for_function(
        "selector => document.querySelector(selector)?.offsetParent && performance.now()",
        arg=_CAN_TRADE[route],
        timeout=60_000,
    )
    seconds = await ready.json_value() / 1000
    await page.wait_for_load_state("networkidle")
    await page.close()
    return seconds, sum(sizes)


async def _ticks_to_paint(page: Page, feed: ticks.Feed) -> list[float]:
    """The charted price only rises, so a painted price says which ticks it includes."""
    charted, *others = feed.everything
    await page.add_init_script(_NOTE_PAINTS)
    await page.goto("/")
    await page.wait_for_selector(".legend")
    rest = ticks.wobbling(others)
    mixed = chain.from_iterable([(charted, step), *islice(rest, CHARTED_EVERY - 1)] for step in count(1))
    sent: list[tuple[ticks.Tick, float]] = []
    tools = await page.context.new_cdp_session(page)
    await tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    to_wall_clock = time.time() - time.monotonic()
    with report.steal_time():
        await feed.run(mixed, SECONDS, lambda tick, due: sent.append((tick, due + to_wall_clock)))
    late = time.time() - sent[-1][1]
    spent = {each["name"]: each["value"] for each in (await tools.send("Performance.getMetrics"))["metrics"]}
    cpu = ", ".join(f"{name} {spent[f'{metric}Duration']:.1f}" for name, metric in _CPU_METRICS.items())
    report.show(
        f"The page's CPU seconds for {SECONDS} s of ticks", f"{cpu}; the feed ended {late:.2f} s late"
    )
    dues = {float(charted.after(step)): due for (held, step), due in sent if held is charted}
    await page.wait_for_function(
        "top => painted.some(([text]) => +text.replaceAll(',', '') >= top)", arg=max(dues)
    )
    painted = [(float(text.replace(",", "")), at) for text, at in await page.evaluate("painted")]
    await page.close()
    return [min(at for shown, at in painted if shown >= price) - due for price, due in dues.items()]
