"""The figures. Each is described once, as the data of panel.py, which drawing.py and pgfplots.py both render."""
