"""Maps, and the charts of the network and of the regional analysis."""
