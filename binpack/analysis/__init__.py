"""What can be read off runs: picks, hypervolume, correlations, and the paper's printed figures."""
