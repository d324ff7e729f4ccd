"""Pages as HTML, PDF and Word files."""
