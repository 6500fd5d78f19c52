"""What a worker does with a job: claim it, do what its kind asks, and end it once."""
