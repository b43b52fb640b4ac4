"""The benchmark suites. scripts/benchmark runs them."""
