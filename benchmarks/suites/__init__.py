"""The suites. `run.py` finds every module here."""
