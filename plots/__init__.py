"""Fits, tables and figures from the CSV files that bench/ writes."""
