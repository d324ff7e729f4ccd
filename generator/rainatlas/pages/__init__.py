"""Results and templates as Quarto pages."""
