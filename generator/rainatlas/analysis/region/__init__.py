"""The network, its maps and its regional frequency analysis, from the stations' reports."""

from rainatlas.analysis.region.chain import RegionAnalysis, analyse_region

__all__ = ["RegionAnalysis", "analyse_region"]
