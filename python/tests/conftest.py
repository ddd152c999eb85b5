import os


def pytest_configure(config):
    # Costs that a user has measured must not sway the tests.
    os.environ.setdefault("MPEVAL_TUNING", "none")
    config.addinivalue_line("filterwarnings", "error:::mpeval")
    config.addinivalue_line("filterwarnings", "ignore::mpeval.Note")
