"""Bytes to grids of cells, whatever the packing, the encoding and the separator."""
