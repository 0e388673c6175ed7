"""Many rows, each computed on its own, locally or on Dask, in a file that survives a kill."""
