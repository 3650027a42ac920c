"""Price limits, as pure state machines.

A limit's `size`, `second` and `third` are read by its kind:

none        no limit
amount      `size` in the quote unit (cotton)
percent     `size` percent of the previous settlement or close (RSS3, LME)
expanding   `size` in the quote unit, and `second` after a day that settles at the limit (CBOT)
stages      `size` percent, and `second` after ten minutes' notice and five of pause (palm oil)
halt        `size` percent, and no limit after a halt of 15 minutes (TSR20 in 2024)
cooling     the same, but trading goes on inside the band for those minutes (TSR20 in 2026)
levels      `size`, `second` and `third` percent, each after three one-minute phases (ACM)
dynamic     no band; a move of `size` percent within an hour halts trading for two minutes (COMEX, NYMEX)
"""
