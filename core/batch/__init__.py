"""A table of sites, run on local processes or a Dask cluster. Only the command line comes here."""
