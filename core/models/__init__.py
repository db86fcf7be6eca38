"""Frequency responses of a plant, one model a file."""
