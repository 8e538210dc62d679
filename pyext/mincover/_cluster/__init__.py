"""Work that runs on Dask or another executor."""
