"""The `enhanced` method: NSGA-II over loads of blocks, fed by beam searches. docs/enhanced.md explains it."""
