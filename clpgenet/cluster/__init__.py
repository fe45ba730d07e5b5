"""Work on a Dask cluster: jobs in processes that can be stopped, and one solve shared by many."""
