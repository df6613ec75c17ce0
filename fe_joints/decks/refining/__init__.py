"""Finer models of a user's deck that keep what it means. Start at `refiner.py`."""
