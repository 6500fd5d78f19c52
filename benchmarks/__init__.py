"""Speed and memory, as ratios measured within one run. docs/performance.md has the method and the results."""
