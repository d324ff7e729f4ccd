"""The chain of analyses for a station, and for the region."""
