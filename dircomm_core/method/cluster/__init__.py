"""Running the tasks of `Workers` on a Dask cluster."""
