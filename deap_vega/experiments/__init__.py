"""The instance generator, the benchmark runner and the study from the paper."""
