"""The experiments: from small descriptions to results, one module per question."""
