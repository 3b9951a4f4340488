"""What the dashboard's pages share: frame, controls, charts and verdicts."""
