"""Whole corpora on Dask. The client reads and writes; workers need nothing but kozue."""
