"""Growing the seeds of a harvest on the workers of a Dask cluster."""
