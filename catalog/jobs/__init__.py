"""Creating a job and getting it to a worker. What the worker then does is in `catalog.worker`."""
