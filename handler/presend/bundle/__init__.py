"""The bundle: its manifest, its locations in a folder and in S3, and keeping one loaded."""
