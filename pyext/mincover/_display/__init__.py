"""Cards, plots and the explorer."""
