"""The public corpora, turned into the folders that the tests and benchmarks read."""
