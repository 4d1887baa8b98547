"""Sheets, batches, marking and fresh exercises."""
