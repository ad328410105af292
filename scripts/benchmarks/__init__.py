"""Speed measurements. Run them through scripts/benchmark."""
