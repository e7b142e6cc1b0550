"""Studies: many runs over the paper's classes, on this machine or a cluster, kept in a folder."""
