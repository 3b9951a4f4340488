"""Statistics of replicates: intervals, moments, slopes and limit laws."""
