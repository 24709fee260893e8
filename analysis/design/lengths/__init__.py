"""The design's own analysis, and its forces as rows for a code to check."""
