"""Statistics of replicates: intervals, moments, slopes and distances."""
