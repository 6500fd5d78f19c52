"""What answers questions: the circuit's passes, or SAT."""
