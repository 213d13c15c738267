"""Reads people's files as they save them, and writes CSV that is safe to open."""
