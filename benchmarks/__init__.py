"""Benchmarks: speed, memory and plan cost, measured and never asserted."""
