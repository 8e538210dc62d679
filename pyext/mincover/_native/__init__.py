"""The way to the Go library: loading it, handles to its work, and the helper process."""
