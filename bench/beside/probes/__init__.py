"""Programs that run on one tree's code, and print what they find."""
