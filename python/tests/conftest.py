def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error:::mpeval")
    config.addinivalue_line("filterwarnings", "ignore::mpeval.Note")
