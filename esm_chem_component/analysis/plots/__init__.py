"""Pictures of runs. Each module draws one kind on a figure from `figure.drawing`."""
