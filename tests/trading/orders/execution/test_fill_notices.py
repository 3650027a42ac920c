from django.utils import translation


def test_a_fill_notice_has_the_goods_the_total_value_and_the_fee(world):
    account = world.customer()
    order = world.trade(account, -2, "450.25")
    [notice] = world.notices(account, "fill")

    with translation.override("en"):
        assert notice.text == (
            f"Order {order.id} sold 2 ZCEZ25 at 450.25, at 10:00, 20 May 2025 (Vietnam time). Goods: Corn, "
            "futures priced in USc/bu. Total value: 45,025 USD (1,175,152,500 ₫). Fee: 700,000 ₫."
        )
    with translation.override("vi"):
        assert "Hàng hóa: Ngô," in notice.text
