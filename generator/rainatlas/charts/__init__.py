"""Results as Altair charts, with one theme."""
