"""`portal demo --webapi`: the whole system on prices that come by CQG's WebAPI."""

from tests.support.demo import Demo, eventually

FAR, COPPER = "ZCEZ26", "LDKZ"


def test_the_demo_trades_and_closes_days_on_webapi_prices(tmp_path):
    demo = Demo(tmp_path / "demo")
    demo._options.append("--webapi")
    with demo:
        customer = demo.customer(cash=10**10)
        assert demo.price(FAR, "450.25", previous_settlement="449")["bid"] == "450.00"
        customer.reaches(customer.order(FAR, 2), "filled")
        demo.price(COPPER, "9500")
        demo.price(FAR, "455")
        assert customer.get("positions")["results"][0]["mark"] == "455.00"

        demo.staff.post("sandbox/close-day", settlements={FAR: "456"})
        assert customer.get("statements/2025-05-20")["positions"][0]["contract"] == FAR
        quotes = {each["product"]: each for each in customer.get("quotes")["results"]}
        assert (quotes["ZCE"]["previous_settlement"], quotes[COPPER]["stale"]) == ("456.00", False)
        days = f"contracts/{FAR}/bars?interval=1d"
        eventually(lambda: [bar["high"] for bar in customer.get(days)["results"]] == ["455.00"])

        demo.kill("gateway")
        demo.price(FAR, "457")
        assert customer.get("positions")["results"][0]["mark"] == "457.00"
    assert "Traceback" not in "".join(log.read_text() for log in (demo.data / "logs").iterdir())
