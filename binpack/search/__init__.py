"""NSGA-II: its steps, the loop round them, and the two methods."""
