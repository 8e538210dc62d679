"""The scripts that build, illustrate and test the manual."""
