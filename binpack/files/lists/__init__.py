"""Cargo lists as people save them: file -> sheet of cells -> columns -> boxes."""
