"""Writing graphs and answers to files."""
