"""Verify a user's deck through the pipeline of the joints. Start at `case.py`."""
