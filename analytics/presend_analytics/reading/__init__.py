"""Reads an export into the data model, and sets aside the rows that do not fit."""
