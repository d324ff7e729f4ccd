"""Cells to words, numbers, dates and positions."""
