"""What the benchmarks share: the demo under measurement, its accounts, and cheap clients."""
