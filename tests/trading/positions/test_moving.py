from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from trading.positions.margin import Figures, Level
from trading.positions.moving import MovingFigures

SOME = st.sampled_from([0, 1]) | st.integers(0, 10**12)
SIGNED = st.integers(-(10**12), 10**12)
LADDERS = st.lists(st.decimals(1, 200, places=2), min_size=3, max_size=3).map(
    lambda percents: dict(zip(Level.OK.below(), sorted(percents, reverse=True), strict=True))
)
FIGURES = st.builds(
    Figures, SIGNED, SIGNED, SOME, SOME, SOME, SOME, SOME, LADDERS, st.sampled_from([0, 30]).map(Decimal)
)


@given(FIGURES, SIGNED)
def test_moving_figures_are_the_plain_ones_at_any_pnl_and_either_side_of_each_level(figures, any_pnl):
    moving = MovingFigures(figures)
    edges = [figures.floor(level) - figures.balance + step for level in figures.ladder for step in (-1, 0)]
    for pnl in (any_pnl, *edges):
        now = figures._replace(unrealized_pnl=pnl)
        plain = now.equity, now.available, now.withdrawable, now.shortfall, now.margin_ratio, now.margin_level
        assert moving.at(pnl) == plain
